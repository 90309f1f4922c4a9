"""The errata in claims/massey, each confirmed by a second method."""

from fractions import Fraction

import galois
import numpy as np
import pytest

from tests import naive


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
    field = naive.galois_field(2)
    g = galois.Poly.Degrees([12, 9, 6, 3, 0], field=field)
    assert galois.Poly.Degrees([15, 0], field=field) % g == 0
    distances = [naive.free_distance(2, blocks_of(g.coefficients(order="asc"), 2 * m)) for m in (1, 2, 3)]
    assert distances == [4, 5, 4]


def test_equation_27_fails_for_r_2():
    g = rs_generator(2, first=1)
    assert g.tolist() == [1, 1, 1]
    blocks = binary_image(g, 2, parity=False)
    d_free, n_ab = naive.free_distance(2, blocks), constraint_length(blocks)
    assert (d_free, n_ab) == (3, 8)
    assert Fraction(d_free, n_ab) < Fraction(1, 2)


@pytest.mark.parametrize("first", range(3))
def test_equation_29_fails_for_every_generator_at_r_2(first):
    blocks = binary_image(rs_generator(2, first), 2, parity=True)
    d_free, n_ab = naive.free_distance(2, blocks), constraint_length(blocks)
    assert (d_free, n_ab) == (6, 12)
    assert Fraction(d_free, n_ab) < Fraction(2, 3)


def test_equation_29_fails_for_r_4():
    encoders = [binary_image(rs_generator(4, first), 4, parity=True) for first in range(15)]
    assert {constraint_length(blocks) for blocks in encoders} == {60}
    # An input of one block gives a word, so its weight bounds the free distance from above.
    lightest = min(naive.min_distance(2, np.hstack(list(blocks))) for blocks in encoders)
    assert lightest == 22
    assert Fraction(lightest, 60) < Fraction(2, 5)


def test_the_constraint_length_for_r_19_is_not_about_6_700_000():
    n = 2**19 - 1
    memory = (n - n // 3) // 2
    n_ab = (memory + 1) * 2 * (19 + 1)
    assert n_ab == 6_990_520
    assert round(n_ab, -5) != 6_700_000


def test_the_bound_is_not_above_0_40_at_a_constraint_length_under_100():
    r = 4
    assert constraint_length(binary_image(rs_generator(r, first=1), r, parity=True)) == 60
    assert Fraction(2, r + 1) == Fraction("0.40")


def test_the_remainder_in_the_proof_of_theorem_6_2_loses_the_value_at_l_0():
    field = naive.galois_field(3)
    c, q = field(1), galois.Poly.One(field)
    remainder = q % galois.Poly.Roots([c], field=field) ** 0
    assert (remainder(c), q(c)) == (0, 1)
