"""A distance as evidence: how each bound was established, with a certificate for the word."""

import math

from verifier import budget
from verifier.algebra.field import Field
from verifier.algebra.poly_matrix import row_from_blocks
from verifier.algebra.ring import Array, FiniteRing
from verifier.codes.convolutional import ConvolutionalCode
from verifier.codes.distances import CodeDistance
from verifier.codes.invariants.base import Invariant, Origin
from verifier.codes.lattice import AnyCode
from verifier.codes.ring_code import RingCode
from verifier.distance.reasons import row_text, rows_text
from verifier.engines.outcome import DistanceEvidence
from verifier.language.kinds.arrays import Vector, vector_of
from verifier.language.notation import Notation
from verifier.replay.certificate import Certificate, Subject


def _ring_keys(ring: FiniteRing) -> tuple[int, str]:
    return ring.characteristic, ",".join(map(str, ring.modulus if isinstance(ring, Field) else (0, 1)))


def _text(matrix: Array | None) -> list[str] | None:
    return None if matrix is None else rows_text(matrix)


def _vector(code: AnyCode, word: Array) -> Vector:
    if isinstance(code, RingCode):
        return vector_of(code.ring, word[0].tolist())
    return Vector(code.field, row_from_blocks(code.field, word))


def finite(bound: float) -> int | None:
    return None if bound == math.inf else int(bound)


def certificate_of(invariant: Invariant[AnyCode], word: Array, origin: Origin) -> Certificate:
    return Certificate(
        *_ring_keys(invariant.code.ring),
        word=row_text(word),
        weight=invariant.weight(word),
        blocks=invariant.blocks,
        generator=_text(origin.generator),
        message=None if origin.factors is None else row_text(origin.factors),
        checks=_text(origin.checks),
        polynomial=None if origin.polynomial is None else row_text(origin.polynomial),
    )


def subject_of(invariant: Invariant[AnyCode]) -> Subject:
    generator, checks, polynomial = invariant.subject()
    text = None if polynomial is None else row_text(polynomial)
    code = invariant.code
    return Subject(*_ring_keys(code.ring), code.length, invariant.blocks, _text(generator), _text(checks), text)


def describe_distance(distance: CodeDistance, notation: Notation) -> DistanceEvidence:
    invariant, bounds = distance.invariant, distance.checked_bounds()
    code = invariant.code
    evidence = DistanceEvidence(
        quantity=invariant.name,
        code=repr(code),
        lower=finite(bounds.lower),
        upper=finite(bounds.upper),
        lower_method=bounds.reason.method,
        lower_reason=bounds.reason.clause(),
        by_theorem=bounds.reason.is_theorem,
        reason=bounds.reason.as_data(),
        subject=subject_of(invariant),
    )
    if bounds.word is None:
        return evidence
    origin = invariant.origin(bounds.word)
    evidence.codeword = notation.text(_vector(code, bounds.word))
    if (message := origin.message) is not None:
        is_single = isinstance(code, ConvolutionalCode) and len(message) == 1
        evidence.message = notation.text(message[0] if is_single else Vector(code.ring, message))
    evidence.certificate = certificate_of(invariant, bounds.word, origin)
    return evidence


def replay(certificate: Certificate) -> None:
    with budget.unmetered("replaying a witness word"):
        budget.load("verifier.replay.words", "galois").replay_word(certificate)
