"""Rechecks that a word is in its code, is nonzero, and has the stated weight."""

from functools import cache
from typing import Any

import numpy as np

from verifier.errors import Inconsistent
from verifier.jit_cache import import_galois
from verifier.replay.certificate import Certificate

galois = import_galois()


@cache
def _field(p: int, modulus: str) -> Any:
    """Without compilation, which would take galois seconds for each field."""
    prime_field = galois.GF(p, compile="python-calculate")
    polynomial = galois.Poly([int(c) for c in modulus.split(",")], field=prime_field, order="asc")
    if polynomial.degree == 1:
        return prime_field
    return galois.GF(p, polynomial.degree, irreducible_poly=polynomial, compile="python-calculate")


def coefficients(rows: list[str]) -> list[list[list[int]]]:
    """Indexed by power of D, row and column."""
    if not any("," in row for row in rows):
        return [[list(map(int, row.split())) for row in rows]]
    entries = [[[int(c) for c in entry.split(",")] for entry in row.split()] for row in rows]
    span = max(len(entry) for row in entries for entry in row)
    return [[[entry[t] if t < len(entry) else 0 for entry in row] for row in entries] for t in range(span)]


def _matrix(field: Any, rows: list[str]) -> Any:
    return field(coefficients(rows))


def _product(left: Any, right: Any) -> Any:
    """Of a row and a matrix of polynomials."""
    product = type(left).Zeros((len(left) + len(right) - 1, 1, right.shape[2]))
    for delay, block in enumerate(right):
        product[delay : delay + len(left), 0] += left[:, 0] @ block
    return product


def _support(row: Any) -> dict[tuple[int, ...], int]:
    return {place: int(symbol) for place, symbol in np.ndenumerate(np.asarray(row)) if symbol}


def replay_word(certificate: Certificate) -> None:
    """Raises `Inconsistent` with the reason, unless the certificate holds."""
    try:
        fault = _fault(certificate)
    except (ValueError, TypeError, IndexError, AttributeError) as error:
        fault = f"its certificate is malformed ({error})"
    if fault:
        raise Inconsistent(f"a witness word fails its replay: {fault}")


def _fault(certificate: Certificate) -> str | None:
    field = _field(certificate.p, certificate.modulus)
    whole = word = _matrix(field, [certificate.word])
    weight = len(_support(word))
    if not weight or weight != certificate.weight:
        return f"it has weight {weight}, not {certificate.weight}" if weight else "it is zero"
    if certificate.blocks is not None and not _support(word[:1]):
        return "its first block is zero"
    if certificate.generator is not None and certificate.message is not None:
        whole = _product(_matrix(field, [certificate.message]), _matrix(field, certificate.generator))
        if whole.shape[2] != word.shape[2] or _support(whole[: certificate.blocks]) != _support(word):
            return "it is not its message times the generator matrix"
    elif certificate.checks is None:
        return "it comes with no matrix"
    if certificate.checks and _support(_product(whole, _matrix(field, certificate.checks).transpose(0, 2, 1))):
        return "it fails the parity checks"
    return None
