"""The errata in claims/chan-xiong, each confirmed by a second method."""

import math

import galois
import numpy as np

from tests import naive

F8 = naive.galois_field(8)

# Example 5 as printed: G(D) = H0 + H1 D. The bits of an entry are its coefficients of θ², θ and 1.
EXAMPLE_5_H0 = [[1, 1, 1, 1, 1, 1, 1, 1], [0, 2, 4, 3, 6, 7, 5, 1], [0, 4, 6, 5, 2, 3, 7, 1]]
EXAMPLE_5_H1 = [[0, 7, 3, 2, 5, 6, 4, 1], [0, 7, 2, 7, 4, 5, 3, 1], [0, 3, 5, 4, 7, 2, 6, 1]]


def is_basic_row(q, blocks):
    entries = naive.full_size_minors(q, blocks)
    common = entries[0]
    for entry in entries[1:]:
        common = galois.gcd(common, entry)
    return common.degree == 0


def test_example_5_differs_from_its_construction_in_one_entry():
    assert F8.irreducible_poly == galois.Poly.Str("x^3 + x + 1")
    points = F8([0] + [int(F8(2) ** i) for i in range(1, 8)])
    built = np.array([(points**j).tolist() for j in (0, 1, 2, 5, 4, 3)])
    assert np.argwhere(built != np.array(EXAMPLE_5_H0 + EXAMPLE_5_H1)).tolist() == [[4, 1]]
    assert built[4, 1] == 0b110


def test_the_printed_code_of_example_5_has_a_word_of_weight_5():
    word = F8([7, 5, 7, 0, 0, 4, 0, 1])
    assert not np.any(F8(EXAMPLE_5_H0 + EXAMPLE_5_H1) @ word)
    assert np.count_nonzero(word) == 5 < 7


def test_property_5_fails_for_a_code_that_is_not_mds():
    n, k, delta = 2, 1, 1
    blocks = np.array([[[0, 1]], [[1, 0]]])
    assert is_basic_row(2, blocks)
    assert [naive.column_distance(2, blocks, j) for j in (0, 1)] == [1, 2]
    assert naive.free_distance(2, blocks) == 2
    assert delta // k + math.ceil(delta / (n - k)) == 2


def test_the_two_roundings_in_definition_3_disagree():
    n, k, delta = 3, 1, 1
    blocks = np.array([[[2, 1, 1]], [[1, 1, 0]]])
    assert is_basic_row(3, blocks)
    down, up = delta // k + delta // (n - k), delta // k + math.ceil(delta / (n - k))
    assert naive.column_distance(3, blocks, down) == 5 == (n - k) * (down + 1) + 1
    assert naive.column_distance(3, blocks, up) == 5 < (n - k) * (up + 1) + 1
