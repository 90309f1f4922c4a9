"""Arithmetic on arrays of elements, each written as in `Certificate`."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from verifier import budget
from verifier.errors import Unsupported
from verifier.replay.guards import Array, afford, batches, require

MAX_ORDER = 1 << 20


class Ring:
    """The integers modulo p. Sums go digit by digit, which also serves GF(p^degree)."""

    def __init__(self, p: int, degree: int = 1) -> None:
        self.p, self.order, self.places = p, p**degree, [p**i for i in range(degree)]
        self.dtype = np.min_scalar_type(-p * self.order - 1)

    def _reduce(self, a: Any) -> Any:
        return a - a // self.p * self.p  # NumPy divides much faster than it takes remainders.

    def add(self, a: Any, b: Any) -> Any:
        return a ^ b if self.p == 2 else sum(self._reduce(a // place + b // place) * place for place in self.places)

    def multiply(self, a: Any, b: Any) -> Any:
        return a & b if self.p == 2 else self._reduce(a * b)

    def subtract(self, a: Any, b: Any) -> Array:
        return np.asarray(self.add(a, b if self.p == 2 else self.multiply(b, self.p - 1)))

    def dot(self, left: Array, right: Array) -> Array:
        """The product of two matrices."""
        return np.concatenate([self.total(self.multiply(rows[..., None], right)) for rows in batches(left, right.size)])

    def total(self, terms: Array) -> Any:
        """The sum along axis 1."""
        if self.p == 2:
            return np.bitwise_xor.reduce(terms, axis=1)
        return sum(self._reduce((terms // place).sum(axis=1)).astype(self.dtype) * place for place in self.places)


class Field(Ring):
    """GF(p)[x] modulo `modulus`, by tables of the powers of a primitive element."""

    def __init__(self, p: int, modulus: Sequence[int]) -> None:
        super().__init__(p, len(modulus) - 1)
        ring = extension(alphabet(p), modulus) if self.order > p else Quotient(Ring(p), modulus)
        for candidate in range(p if self.order > p else 1, self.order):
            powers = (self.places @ ring.powers(ring.elements([candidate]), self.order - 1)).astype(self.dtype)
            if 1 not in powers[1:]:
                break
        # The logarithm of 0 is so large that any sum with it falls among the zeros that end `_exp`.
        self._exp = np.concatenate([powers, powers, np.zeros(2 * self.order, self.dtype)])
        self._log = np.full(self.order, 2 * len(powers))
        self._log[powers] = np.arange(len(powers))
        self.inverse: Array = powers[-self._log % len(powers)]

    def multiply(self, a: Any, b: Any) -> Any:
        return super().multiply(a, b) if self.order == self.p else self._exp[self._log[a] + self._log[b]]

    def echelon(self, rows: Array) -> tuple[Array, list[int]]:
        """A basis of the span, and where each row begins. There it is 1, and the other rows are 0."""
        rows, pivots = rows.copy(), {}
        for index, row in enumerate(rows):
            budget.check()
            if row.any():
                pivots[index] = pivot = int(row.nonzero()[0][0])
                unit, hit = self.multiply(row, self.inverse[row[pivot]]), rows[:, pivot].nonzero()[0]
                rows[hit] = self.add(rows[hit], self.multiply(rows[hit, pivot, None], self.subtract(0, unit)))
                rows[index] = unit
        return rows[list(pivots)], list(pivots.values())


@lru_cache(maxsize=32)
def alphabet(p: int, modulus: tuple[int, ...] = (0, 1)) -> Any:
    """A `Field`; or a bare `Ring`, if p is composite or too large."""
    require(len(modulus) > 1 and modulus[-1] == 1, "the modulus is not monic, or is constant")
    if len(modulus) > 2 and (len(modulus) > 21 or p ** (len(modulus) - 1) > MAX_ORDER):
        raise Unsupported(f"the checker takes fields of at most {MAX_ORDER} elements")
    is_prime = p <= MAX_ORDER and all(p % divisor for divisor in range(2, math.isqrt(p) + 1))
    require(is_prime or len(modulus) == 2, "the characteristic is not prime")
    return Field(p, modulus) if is_prime else Ring(p)


class Quotient:
    """Polynomials modulo a monic one. Each column of an array is one of them, constant first."""

    def __init__(self, base: Ring, monic: Sequence[int]) -> None:
        self.base, self.degree = base, len(monic) - 1
        self._overflow = base.subtract(0, np.array(monic[:-1], base.dtype)[:, None])
        self.one = np.eye(self.degree, 1, dtype=base.dtype)
        self.x = self.times_x(self.one)

    def elements(self, numbers: Sequence[int]) -> Array:
        q = self.base.order
        return np.array([[number // q**i % q for number in numbers] for i in range(self.degree)], self.base.dtype)

    def times_x(self, a: Array) -> Any:
        budget.check()
        return self.base.add(np.concatenate([0 * a[:1], a[:-1]]), self.base.multiply(self._overflow, a[-1:]))

    def multiply(self, a: Array, b: Array) -> Any:
        product = self.base.multiply(a, b[-1])
        for coefficient in b[-2::-1]:
            product = self.base.add(self.times_x(product), self.base.multiply(a, coefficient))
        return product

    def powers(self, a: Array, count: int, exponent: int = 1) -> Array:
        """Of a^exponent: the first `count`, from 1 on."""
        table = step = self.one
        for bit in f"{exponent:b}":
            step = self.multiply(self.multiply(step, step), a if bit == "1" else self.one)
        while table.shape[1] < count:
            table, step = np.hstack([table, self.multiply(table, step)]), self.multiply(step, step)
        return table[:, :count]


def extension(field: Field, monic: Sequence[int]) -> Quotient:
    """Berlekamp's test. No factor is repeated if a -> a^q is one to one; it then fixes one dimension per factor."""
    require(len(monic) > 1 and monic[-1] == 1, "a minimal polynomial is not monic, or is constant")
    afford(30 * len(monic) ** 3)
    ring = Quotient(field, monic)
    frobenius = ring.powers(ring.x, ring.degree, field.order)
    moved = field.subtract(frobenius, np.eye(ring.degree, dtype=field.dtype))
    ranks = [len(field.echelon(matrix)[1]) for matrix in (frobenius, moved)]
    require(ranks == [ring.degree, ring.degree - 1], "a minimal polynomial is reducible")
    return ring
