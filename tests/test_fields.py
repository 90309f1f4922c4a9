import galois
import numpy as np
import pytest

from tests import naive
from verifier.algebra.field import finite_field, prime_power
from verifier.algebra.polynomial import Poly


@pytest.mark.parametrize("q", [2, 3, 4, 7, 8, 9, 16, 25, 27, 49])
def test_tables_match_galois_under_the_conway_polynomial(q):
    field, (add, mul) = finite_field(q), naive.tables(q)
    a = np.arange(q)
    assert (field.add_arrays(a[:, None], a) == add).all()
    assert (field.mul_arrays(a[:, None], a) == mul).all()
    assert [[field.add(x, y) for y in range(q)] for x in range(q)] == add.tolist()
    assert [[field.mul(x, y) for y in range(q)] for x in range(q)] == mul.tolist()
    primitive = sorted(map(int, naive.galois_field(q).primitive_elements))
    assert [x for x in range(q) if field.is_primitive(x)] == primitive


@pytest.mark.parametrize(
    ("q", "modulus"),
    [(9, (1, 0, 1)), (256, (1, 1, 0, 1, 1, 0, 0, 0, 1)), (2**24, None), (3**15, None), (2**61 - 1, None)],
)
def test_large_fields_and_moduli_that_are_not_primitive(q, modulus):
    field = finite_field(q, modulus)
    stated = {"irreducible_poly": list(modulus[::-1])} if modulus else {}
    oracle = galois.GF(q, compile="python-calculate", **stated)
    for a, b in np.random.default_rng(1).integers(1, q, (20, 2)).tolist():
        x, y = oracle(a), oracle(b)
        assert (field.sub(a, b), field.div(a, b), field.power(a, -5)) == (x - y, x / y, x**-5)
        square = Poly.of(field, [a, b]) ** 2
        assert square.coefficients == (x * x, 2 * x * y, y * y)


def test_prime_powers():
    assert [n for n in range(-2, 300) if prime_power(n)] == [n for n in range(2, 300) if galois.is_prime_power(n)]
