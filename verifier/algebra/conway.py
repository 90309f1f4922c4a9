"""Conway polynomials, which fix GAP's Z(q).

FLINT takes its default modulus from Lübeck's table of them. Beyond the table it takes another, and does not say so.
"""

from functools import cache
from itertools import count

import flint

from verifier import budget
from verifier.algebra.field import Field, finite_field
from verifier.algebra.polynomial import Poly

_ALL_IN_TABLE_BELOW = 1 << 32
_SEARCHED_DEGREES = (2, 3, 5, 7, 11, 13)
"""With no subfield but the prime field, few candidates need trying."""


@cache
def is_in_table(order: int) -> bool:
    """Whether the default modulus is the Conway polynomial, or plays no part. galois has a copy of the table."""
    field = finite_field(order)
    if field.degree == 1 or order < _ALL_IN_TABLE_BELOW:
        return True
    with budget.unmetered("loading the table of Conway polynomials"):
        galois = budget.load("verifier.jit_cache", "galois").import_galois()
        try:
            return tuple(galois.conway_poly(field.p, field.degree).coeffs.tolist()[::-1]) == field.modulus
        except (LookupError, OverflowError):
            return False


def is_known(order: int) -> bool:
    return is_in_table(order) or finite_field(order).degree in _SEARCHED_DEGREES


@cache
def generator(order: int) -> int:
    """A root of the Conway polynomial in the default field if that `is_known`, or else the first primitive element."""
    field = finite_field(order)
    if field.degree not in _SEARCHED_DEGREES or is_in_table(order):
        return field.primitive_element
    return Poly.of(field, _search(field)).roots()[0]


def _search(field: Field) -> list[int]:
    """The first primitive x^m - a x^(m-1) + b x^(m-2) - ... in the order of (a, b, ...), for a prime degree m.

    The last letter is the norm of a root, which must be the least primitive root modulo p.
    """
    p, ring = field.p, flint.fmpz_mod_poly_ctx(field.p)
    cofactors = [(field.order - 1) // prime for prime in field.unit_order_primes]
    for letters in count(finite_field(p).primitive_element, p):
        budget.check()
        coefficients = [(-1) ** (field.degree - i) * a % p for i, a in enumerate([*field.digits(letters), 1])]
        candidate = ring(coefficients)
        if candidate.is_irreducible() and not any(ring.gen().pow_mod(each, candidate).is_one() for each in cofactors):
            break
    return coefficients
