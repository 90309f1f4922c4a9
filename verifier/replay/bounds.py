"""Confirms that a reason shows a lower bound on the distance of a code."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from verifier.errors import Inconsistent, Unsupported
from verifier.replay import block, convolutional, theorems
from verifier.replay.certificate import Subject, coefficients
from verifier.replay.codes import BlockCode, kernel, multiples, reduced, span
from verifier.replay.field import MAX_ORDER, Field, Ring, alphabet
from verifier.replay.guards import LIGHTER, Array, Reason, integer, require

_SEARCHES = ("supports", "syndromes", "trellis", "z3")
_RULES: dict[str, Callable[[BlockCode, Reason, int], theorems.Goals | None]] = {
    "zeros": theorems.zeros,
    "grs": theorems.grs,
    "extended": theorems.extended,
    "direct sum": theorems.direct_sum,
    "product": theorems.product,
    "u|u+v": theorems.u_u_plus_v,
    "divisible": theorems.divisible,
    "information sets": block.information_sets,
    **dict.fromkeys(_SEARCHES, block.search),
}


def confirm_bound(subject: Subject, reason: Reason, bound: int | None) -> None:
    """Raises `Inconsistent` if the reason is wrong, and `Unsupported` if it is too much to check. None is infinite."""
    try:
        if bound is None or integer(bound, -(1 << 64)) > 1:
            _confirm(subject, reason, bound or 1 << 64)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise Inconsistent(f"a lower bound is not confirmed: it is malformed ({error!r:.100})") from error
    except Inconsistent as fault:
        raise Inconsistent(f"a lower bound is not confirmed: {fault}") from None


def _matrix(ring: Ring, rows: list[str], length: int) -> Array:
    matrix = np.array(coefficients(rows), ring.dtype) if rows != [] else np.zeros((1, 0, length), ring.dtype)
    require(type(rows) is list and matrix.shape[2] == length, "a row has the wrong length")
    require(((matrix >= 0) & (matrix < ring.order)).all(), "an entry is out of range")
    return matrix


def _confirm(subject: Subject, reason: Reason, bound: int) -> None:
    """A supercode has all of the words. Modulo m, some multiple of a word is m / p times a nonzero word modulo p."""
    ring = alphabet(integer(subject.p, 2, np.inf), tuple(int(each) for each in subject.modulus.split(",")))
    n, blocks = (
        integer(subject.length, 1, 1 << 16),
        None if subject.blocks is None else integer(subject.blocks, 1, 1 << 14),
    )
    (given,) = (each for each in (subject.generator, subject.checks, subject.polynomial) if each is not None)
    matrix = _matrix(ring, given, n) if subject.polynomial is None else _matrix(ring, [given], len(given.split()))
    if subject.generator is not None and not matrix[: 1 if blocks else None].any():
        return
    if reason["kind"] == "supercode":
        require(subject.generator is not None, "a supercode needs a generator to check")
        checks = _matrix(ring, reason["checks"], n)
        syndromes = np.zeros((len(matrix) + len(checks), matrix.shape[1], checks.shape[1]), ring.dtype)
        for i, j in product(range(len(matrix)), range(len(checks))):
            syndromes[i + j] = ring.add(syndromes[i + j], ring.dot(matrix[i], checks[j].T))
        require(not syndromes.any(), "the supercode does not contain the code")
        _confirm(replace(subject, generator=None, checks=reason["checks"]), reason["reason"], bound)
    elif reason["kind"] == "torsion":
        require(
            subject.checks is not None and len(matrix) == 1 and ring.order == ring.p, "torsion needs integer checks"
        )
        primes = [integer(prime, 2, ring.p) for prime in reason["primes"]]
        require(pow(math.prod(primes), ring.p.bit_length(), ring.p) == 0, "a prime of the modulus is missing")
        for prime, inner in zip(primes, reason["reasons"], strict=True):
            field = _field(alphabet(prime))
            _confirm_block(span(field, (matrix[0] % prime).astype(field.dtype)).dual, inner, bound)
    elif subject.polynomial is not None:
        _confirm_block(
            multiples(_field(ring), np.trim_zeros(matrix.reshape(matrix.shape[1:])[0], "b"), n), reason, bound
        )
    elif len(matrix) == 1:
        code = span(_field(ring), matrix[0])
        _confirm_block(code if subject.checks is None else code.dual, reason, bound)
    else:
        rows = list(matrix.transpose(1, 0, 2))
        rows = reduced(_field(ring), rows, n) if subject.checks is None else kernel(_field(ring), rows, n)
        if all(len(row) == 1 for row in rows):
            return _confirm_block(span(ring, np.array(rows, ring.dtype).reshape(-1, n)), reason, bound)
        require(reason["kind"] in _SEARCHES, "no such reason shows that much of a convolutional code")
        require(reason["below"] is None or integer(reason["below"], 0) >= bound, "the search stopped short")
        convolutional.search(ring, rows, bound, blocks)


def _field(ring: Ring) -> Field:
    if ring.order > MAX_ORDER:
        raise Unsupported(f"the checker takes fields of at most {MAX_ORDER} elements")
    require(isinstance(ring, Field), f"{ring.p} is not prime")
    return ring


def _confirm_block(code: BlockCode, reason: Reason, bound: int) -> None:
    if bound > 1 and code.dimension:
        require(reason["kind"] in _RULES, "no such reason shows that much of a block code")
        require(reason.get("below") is None or integer(reason["below"], 0) >= bound, "the search stopped short")
        require(bound <= len(code.rest) + 1, LIGHTER)
        for goal in _RULES[reason["kind"]](code, reason, bound) or ():
            _confirm_block(*goal)
