"""The errata in claims/ee512, each confirmed by a second method."""

import galois

from tests import naive


def binary(*degrees):
    """A binary polynomial as an integer, with bit i for the coefficient of x^i."""
    return sum(1 << degree for degree in degrees)


def test_problem_7_drops_a_term_of_the_remainder_and_decodes_to_a_non_codeword():
    g = binary(0, 1, 2, 4, 5, 8, 10)
    received = int("000001101000100"[::-1], 2)
    printed = int("110101101000100"[::-1], 2)
    assert received ^ g ^ (g << 2) == binary(0, 1, 3, 7)

    code = {0}
    for shift in range(5):
        code |= {word ^ (g << shift) for word in code}
    assert printed not in code
    assert [word ^ received for word in code if (word ^ received).bit_count() <= 3] == [binary(4, 9, 14)]


def test_the_check_polynomial_of_problem_9a_lacks_the_factor_x_plus_1():
    field = naive.galois_field(16)
    alpha = field.primitive_element
    g = galois.Poly.Roots([alpha**i for i in range(1, 5)], field=field)
    printed = galois.Poly.Roots([alpha**i for i in range(5, 15)], field=field)
    x15_plus_1 = galois.Poly.Degrees([15, 0], field=field)
    assert g * printed != x15_plus_1
    assert g * printed * galois.Poly([1, 1], field=field) == x15_plus_1
