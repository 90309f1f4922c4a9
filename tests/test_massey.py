"""The errata in claims/massey, each confirmed by a second method."""

from fractions import Fraction
from functools import cache
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from tests.conftest import report_of
from verifier import api

CLAIMS = Path(__file__).parents[1] / "claims/massey"
F2 = naive.galois_field(2)


@cache
def counterexamples(name):
    """The counterexample to each false line of a claim, by the line's text."""
    steps = report_of(CLAIMS / f"{name}.claim.toml")["steps"]
    return {step["text"]: step["counterexample"] for step in steps if step["verdict"] == "refuted"}


def blocks_of(coefficients, v):
    """The encoder that G(D) defines at rate 1/v, by equation (15): the coefficients, v at a time."""
    padded = np.pad(np.array(coefficients, dtype=int), (0, -len(coefficients) % v))
    return padded.reshape(-1, 1, v)


def rs_generator(r, first):
    """The coefficients, constant first, for length n = 2^r - 1, k = floor(n/3) and zeros from alpha^first on."""
    field, n = naive.galois_field(2**r), 2**r - 1
    zeros = field.primitive_element ** np.arange(first, first + n - n // 3)
    return galois.Poly.Roots(zeros).coefficients(order="asc")


def binary_image(g, r, parity):
    """The binary encoder of Section II-E, in the basis 1, alpha, ..., alpha^(r - 1)."""
    field = type(g)
    digits = np.concatenate([blocks_of(field(1 << i) * g, 2) for i in range(r)], axis=1)
    bits = digits[..., None] >> np.arange(r) & 1
    if parity:
        bits = np.concatenate([bits, bits.sum(axis=-1, keepdims=True) % 2], axis=-1)
    return bits.reshape(len(bits), r, -1)


def constraint_length(blocks):
    span, _, n = blocks.shape
    return span * n


def test_the_free_distance_falls_from_m_2_to_m_3():
    g = galois.Poly.Degrees([12, 9, 6, 3, 0], field=F2)
    assert galois.Poly.Degrees([15, 0], field=F2) % g == 0
    encoders = [blocks_of(g.coefficients(order="asc"), 2 * m) for m in (1, 2, 3)]
    distances = [naive.free_distance(2, blocks) for blocks in encoders]
    assert distances == [api.free_distance(F2(blocks)).upper for blocks in encoders] == [4, 5, 4]
    (found,) = counterexamples("rate-remark").values()
    assert galois.Poly.Str(found["g"].lower(), field=F2) == g
    assert (found["m"], int(found["weight"])) == ("2", distances[2])


@pytest.mark.parametrize(
    ("name", "parity", "promised"), [("equation-27", False, Fraction(1, 2)), ("equation-29", True, Fraction(2, 3))]
)
def test_the_ratio_falls_short_for_r_2(name, parity, promised):
    encoders = [binary_image(rs_generator(2, first), 2, parity) for first in range(3)]
    distances = [naive.free_distance(2, blocks) for blocks in encoders]
    assert distances == [api.free_distance(F2(blocks)).upper for blocks in encoders]
    (n_ab,) = {constraint_length(blocks) for blocks in encoders}
    (found,) = counterexamples(name).values()
    assert (found["r"], int(found["weight"]), int(found["n_Ab"])) == ("2", min(distances), n_ab)
    # With parity digits, every generator falls short.
    assert Fraction(max(distances) if parity else min(distances), n_ab) < promised


def test_a_code_of_constraint_length_60_is_below_0_40():
    encoders = [binary_image(rs_generator(4, first), 4, parity=True) for first in range(15)]
    (n_ab,) = {constraint_length(blocks) for blocks in encoders}
    # An input of one block gives a word, so its weight bounds the free distance from above.
    lightest = min(naive.min_distance(2, np.hstack(list(blocks))) for blocks in encoders)
    assert Fraction(lightest, n_ab) == Fraction(22, 60) < Fraction("0.40")
    bound, code = (found for line, found in counterexamples("numeric-remarks").items() if "0.40" in line)
    assert Fraction(bound["ratio_second"]) == Fraction(lightest, n_ab)
    assert (code["r"], int(code["weight"]), int(code["n_Ab_second"])) == ("4", lightest, n_ab)


def test_the_constraint_length_for_r_19_is_not_about_6_700_000():
    n = 2**19 - 1
    memory = (n - n // 3) // 2
    n_ab = (memory + 1) * 2 * (19 + 1)
    assert round(n_ab, -5) != 6_700_000
    (found,) = (found for line, found in counterexamples("numeric-remarks").items() if "6700000" in line)
    assert (found["r"], int(found["n_Ab_second"])) == ("19", n_ab)


def test_the_klp_codes_have_the_parameters_of_kasami_lin_and_peterson():
    expected = []
    for p, m in [(3, 2), (3, 3), (5, 1), (5, 2)]:
        for order in range(m * (p - 1)):
            monomials = int((naive.all_vectors(p, m).sum(axis=1) <= order).sum())
            quotient, remainder = divmod(m * (p - 1) - order, p - 1)
            expected.append([p, p**m - 1, monomials, (remainder + 1) * p**quotient - 1])
    report = report_of(CLAIMS / "klp-comparison.claim.toml")
    assert report["verdict"] == "proved"
    assert [[int(entry) for entry in row[:4]] for row in report["shown"]["rows"]] == expected
