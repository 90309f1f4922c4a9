"""Arithmetic on arrays of elements, within the limits on time and memory."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from verifier import budget
from verifier.errors import Unsupported
from verifier.replay.certificate import integer, require

Array = np.ndarray[Any, Any]


def afford(steps: float = 0, memory: float = 0) -> None:
    """A step takes about a nanosecond. With no time limit, a week is the most."""
    if steps / 1e9 > max(0.1, min(budget.remaining(), 6e5)):
        raise Unsupported(f"the check would take about {steps:.0e} steps, which would outlast the time limit")
    if memory > budget.MEMORY_LIMIT:
        raise Unsupported(f"the check would take about {min(memory, 1e300):.0e} bytes, which is past the memory limit")


def batches(items: Array, size_of_each: int) -> Iterator[Array]:
    """At least one, and each small enough for the processor's cache."""
    count = 1 + (1 << 18) // (1 + size_of_each)
    for start in range(0, len(items) or 1, count):
        budget.check()
        yield items[start : start + count]


class Field:
    """GF(p)[x] modulo `modulus`. Sums go digit by digit, and products by the logarithms to a primitive element."""

    def __init__(self, p: int, modulus: Sequence[int] = (0, 1)) -> None:
        self.p, self.order = p, int(p ** integer(len(modulus) - 1, 1, 512))
        if self.order > 1 << 20:
            raise Unsupported("the checker takes fields of at most 2^20 elements")
        require(all(p % divisor for divisor in range(2, math.isqrt(p) + 1)), f"{p} is not prime")
        self.places, self.dtype = [p**i for i in range(len(modulus) - 1)], np.min_scalar_type(-p * self.order - 1)
        ring = Quotient(self, modulus) if self.order == p else extension(finite_field(p), modulus)
        candidates = (ring.elements([each]) for each in range(1 if self.order == p else p, self.order))
        tables = (np.dot(self.places, ring.powers(each, self.order - 1)).astype(self.dtype) for each in candidates)
        powers = next(table for table in tables if 1 not in table[1:])
        # The logarithm of 0 is so large that any sum with it falls among the zeros that end `_exp`.
        self._exp = np.concatenate([powers, powers, np.zeros(2 * self.order, self.dtype)])
        self._log = np.concatenate([[2 * len(powers)], np.argsort(powers)])
        self.inverse: Array = powers[-self._log % len(powers)]

    def _reduce(self, a: Any) -> Any:
        return a & 1 if self.p == 2 else a - a // self.p * self.p  # NumPy's remainder is far slower.

    def add(self, a: Any, b: Any) -> Any:
        return a ^ b if self.p == 2 else sum(self._reduce(a // place + b // place) * place for place in self.places)

    def subtract(self, a: Any, b: Any) -> Any:
        return self.add(a, b if self.p == 2 else self.multiply(b, self.p - 1))

    def multiply(self, a: Any, b: Any) -> Any:
        return self._reduce(a * b) if self.order == self.p else self._exp[self._log[a] + self._log[b]]

    def total(self, terms: Array) -> Any:
        """The sum along axis 1."""
        digits = (self._reduce((terms // place).sum(axis=1)).astype(self.dtype) * place for place in self.places)
        return np.bitwise_xor.reduce(terms, axis=1) if self.p == 2 else sum(digits)

    def dot(self, left: Array, right: Array) -> Array:
        return np.concatenate([self.total(self.multiply(rows[..., None], right)) for rows in batches(left, right.size)])

    def echelon(self, rows: Array) -> tuple[Array, Array]:
        """A basis of the span, and where each row begins. There it is 1, and the other rows are 0."""
        rows, pivots = rows.astype(self.dtype, order="C"), {}
        for index, row in enumerate(rows):
            budget.check()
            if row.any():
                pivots[index] = pivot = row.nonzero()[0][0]
                unit, hit = self.multiply(row, self.inverse[row[pivot]]), rows[:, pivot].nonzero()[0]
                rows[hit] = self.subtract(rows[hit], self.multiply(rows[hit, pivot, None], unit))
                rows[index] = unit
        return rows[list(pivots)], np.array(list(pivots.values()), int)


class Quotient:
    """Polynomials modulo a monic one. Each column of an array is one of them, constant first."""

    def __init__(self, base: Field, monic: Sequence[int]) -> None:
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
        """The first `count` powers of a^exponent, from 1 on."""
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


finite_field = lru_cache(maxsize=32)(Field)
