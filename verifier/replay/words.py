"""Rechecks, on galois or on plain integers, that a word is in its code, is nonzero, and has the stated weight."""

from functools import cache
from typing import Any

import numpy as np

from verifier.jit_cache import import_galois
from verifier.replay.certificate import Certificate, integer, refusing, require


@cache
def _field(p: int, modulus: str) -> Any:
    """Without compilation, which would take galois seconds for each field."""
    galois, mode = import_galois(), "python-calculate"
    polynomial = galois.Poly([int(c) for c in modulus.split(",")], field=galois.GF(p, compile=mode), order="asc")
    return galois.GF(p, polynomial.degree, irreducible_poly=polynomial, compile=mode)


def coefficients(rows: list[str]) -> list[list[list[int]]]:
    """Indexed by power of D, row and column."""
    if not any("," in row for row in rows):
        return [[list(map(int, row.split())) for row in rows]]
    entries = [[[int(c) for c in entry.split(",")] for entry in row.split()] for row in rows]
    span = integer(max(len(entry) for row in entries for entry in row), 1, 10**8 // sum(map(len, entries)))
    return [[[entry[t] if t < len(entry) else 0 for entry in row] for row in entries] for t in range(span)]


def read_matrix(rows: list[str], order: int) -> Any:
    blocks = coefficients(rows)
    require(len(set(map(len, blocks[0]))) == 1, "a row has the wrong length")
    matrix = np.array(blocks, np.int64 if order <= 1 << 20 else object)
    require(((matrix >= 0) & (matrix < order)).all(), "an entry is out of range")
    return matrix


def matrix_product(p: int, modulus: str, left: Any, right: Any) -> Any:
    """Of polynomials. Under a modulus of degree 1 the symbols are integers modulo p, which need not be prime."""
    is_plain, used = modulus.count(",") == 1, (left != 0).any(axis=(0, 1))
    symbols = np.asarray if is_plain else _field(p, modulus)
    product = symbols(np.zeros((len(left) + len(right) - 1, left.shape[1], right.shape[2]), left.dtype))
    for delay, block in enumerate(right):
        product[delay : delay + len(left)] += symbols(left[:, :, used]) @ symbols(block[used])
    return product % p if is_plain else np.asarray(product)


def replay_word(certificate: Certificate) -> None:
    """Raises `Inconsistent` with the reason, unless the certificate holds."""
    with refusing("a witness word fails its replay"):
        p, modulus, blocks = integer(certificate.p, 2, 1 << 4096), certificate.modulus, certificate.blocks
        order = p ** integer(modulus.count(","), 1, 512)
        whole = word = read_matrix([certificate.word], order)
        require(weight := np.count_nonzero(word), "it is zero")
        require(weight == certificate.weight, f"it has weight {weight}, not {certificate.weight}")
        require(blocks is None or word[0].any(), "its first block is zero")
        if certificate.message is not None:
            message = read_matrix([certificate.message], order)
            if certificate.polynomial is None:
                whole = matrix_product(p, modulus, message, read_matrix(certificate.generator or [], order))
            else:  # The positions of a block are the powers of x.
                whole = matrix_product(p, modulus, message.T, read_matrix([certificate.polynomial], order).T).T
            is_same = np.array_equal(np.trim_zeros(whole[:blocks].ravel(), "b"), np.trim_zeros(word.ravel(), "b"))
            require(is_same and whole.shape[2] == word.shape[2], "it is not its message times the generator matrix")
        else:
            require(certificate.checks is not None, "it comes with no matrix")
        if certificate.checks:
            syndrome = matrix_product(p, modulus, whole, read_matrix(certificate.checks, order).mT)
            require(not syndrome.any(), "it fails the parity checks")
