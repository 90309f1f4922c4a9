"""Polynomials in one indeterminate over a ring."""

import math
from collections.abc import Sequence
from typing import Any

from verifier.algebra.integers import ZZ, Residues
from verifier.algebra.ring import Ring
from verifier.errors import InputError, TooLarge

MAX_DEGREE = 1_000_000
_MAX_BITS = 1 << 31


class Poly:
    """An immutable FLINT polynomial that knows its ring. Coefficients go in and out as integers."""

    __slots__ = ("_coefficients", "_flint", "degree", "ring")

    def __init__(self, ring: Ring, flint_polynomial: Any) -> None:
        self.ring = ring
        self._flint = flint_polynomial
        self.degree: int = flint_polynomial.degree()
        """-1 for the zero polynomial."""
        self._coefficients: tuple[int, ...] | None = None

    @staticmethod
    def of(ring: Ring, coefficients: Sequence[int]) -> "Poly":
        """From coefficients, the constant first."""
        return Poly(ring, ring.flint_polynomial(coefficients))

    @property
    def coefficients(self) -> tuple[int, ...]:
        if self._coefficients is None:
            self._coefficients = tuple(map(self.ring.from_flint, self._flint.coeffs()))
        return self._coefficients

    @property
    def weight(self) -> int:
        return len(self.coefficients) - self.coefficients.count(0)

    def coefficient(self, degree: int) -> int:
        return self.ring.from_flint(self._flint[degree]) if 0 <= degree <= self.degree else 0

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.ring == other.ring and self._flint == self._raw(other)

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __repr__(self) -> str:
        return f"Poly({self.ring}, {self.coefficients})"

    def _raw(self, other: "Poly") -> Any:
        """`other` in this polynomial's FLINT context, which equal rings need not share."""
        return other._flint if other.ring is self.ring else self.ring.flint_polynomial(other.coefficients)

    def __add__(self, other: "Poly") -> "Poly":
        return Poly(self.ring, self._flint + self._raw(other))

    def __sub__(self, other: "Poly") -> "Poly":
        return Poly(self.ring, self._flint - self._raw(other))

    def __mul__(self, other: "Poly") -> "Poly":
        check_degree(self.degree + other.degree)
        return Poly(self.ring, self._flint * self._raw(other))

    def __divmod__(self, other: "Poly") -> tuple["Poly", "Poly"]:
        if not other:
            raise InputError("division by zero")
        if isinstance(self.ring, Residues):
            self.ring.power(other.coefficient(other.degree), -1)  # FLINT would abort on a zero divisor.
        quotient, remainder = divmod(self._flint, self._raw(other))
        return Poly(self.ring, quotient), Poly(self.ring, remainder)

    def __floordiv__(self, other: "Poly") -> "Poly":
        return divmod(self, other)[0]

    def __mod__(self, other: "Poly") -> "Poly":
        return divmod(self, other)[1]

    def __pow__(self, exponent: int) -> "Poly":
        if self.degree < 1:
            check_growth(self.ring, 1, self.coefficients, abs(exponent))
            return Poly.of(self.ring, [self.ring.power(self.coefficient(0), exponent)])
        if exponent < 0:
            raise InputError("a negative power of a polynomial is not a polynomial")
        check_degree(self.degree * exponent)
        if self.ring == ZZ:
            check_growth(self.ring, self.degree * exponent, self.coefficients, exponent)
        return Poly(self.ring, self._flint**exponent)

    def power_modulo(self, exponent: int, modulus: "Poly") -> "Poly":
        return Poly(self.ring, self._flint.pow_mod(exponent, self._raw(modulus)))

    def times_term(self, coefficient: int, degree: int = 0) -> "Poly":
        """This polynomial times coefficient * x^degree."""
        return Poly(self.ring, (self._flint * self.ring.to_flint(coefficient)).left_shift(degree))

    def evaluate(self, point: int) -> int:
        return self.ring.from_flint(self._flint(self.ring.to_flint(point)))

    def compose(self, inner: "Poly") -> "Poly":
        check_degree(self.degree * inner.degree)
        compose = self._flint if self.ring == ZZ else self._flint.compose
        return Poly(self.ring, compose(self._raw(inner)))

    def gcd(self, other: "Poly") -> "Poly":
        self._check_has_factors()
        return Poly(self.ring, self._flint.gcd(self._raw(other)))

    def derivative(self) -> "Poly":
        return Poly(self.ring, self._flint.derivative())

    def factors(self) -> list["Poly"]:
        """The monic irreducible factors with repetition, by degree and then by coefficients from the top."""
        if not self:
            raise InputError("the zero polynomial has no factorisation")
        self._check_has_factors()
        found = [Poly(self.ring, factor) for factor, count in self._flint.factor()[1] for _ in range(count)]
        return sorted((f.times_term(self.ring.power(f.coefficient(f.degree), -1)) for f in found), key=Poly.rank)

    def _check_has_factors(self) -> None:
        if isinstance(self.ring, Residues):
            raise InputError(f"polynomials over {self.ring} do not factor in one way only; this needs a field or ZZ")

    def rank(self) -> tuple[int, tuple[int, ...]]:
        """Its place in the order of enumeration."""
        return self.degree, self.coefficients[::-1]

    def roots(self) -> list[int]:
        return sorted({self.ring.neg(factor.coefficient(0)) for factor in self.factors() if factor.degree == 1})


def check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise TooLarge(f"a polynomial may have degree at most {MAX_DEGREE:,}")


def check_growth(ring: Ring, terms: int, coefficients: Sequence[int], exponent: int) -> None:
    """Of a power that has so many terms. FLINT would take all the memory for it, and then abort."""
    denominator = math.lcm(*(c.denominator for c in coefficients))
    height = max(denominator, int(denominator * sum(map(abs, coefficients))))
    if terms * (64 + (ring == ZZ) * exponent * (height - 1).bit_length()) > _MAX_BITS:
        raise TooLarge("this power of a polynomial would take more than 256 MiB")
