"""The BCH, Hartmann-Tzeng and Roos bounds, from the common zeros of the codewords as polynomials.

The code need not be cyclic: the bounds hold for every subcode, shortened or not, of a constacyclic code.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from verifier import budget
from verifier.algebra.field import MAX_TABLED_ORDER, Field
from verifier.algebra.polynomial import Poly
from verifier.algebra.ring import Array
from verifier.algebra.subfield import embedding, root_of_unity
from verifier.distance.bounds import Bounds
from verifier.distance.shapes import Systematic
from verifier.theorems.base import Theorem, TheoremReason, random_word
from verifier.theorems.patterns import Pattern, PatternSearch, coset_leaders

_LARGEST_FIELD, _MOST_PRODUCTS = 1 << 128, 5e6
_LONGEST_PERIOD = 1 << 14
"""Up to this length, the code that a shortened one came from is found even if its zeros lie in a very large field."""


@dataclass(frozen=True, eq=False)
class Zeros(TheoremReason):
    """Every word vanishes at α^(first + step*i + stride*t), for i below `run` and t in `offsets`."""

    kind = "zeros"
    root: Array
    """The minimal polynomial of α."""
    first: int
    step: int
    run: int
    stride: int
    offsets: Sequence[int]

    @property
    def method(self) -> str:
        is_unbroken = self.offsets[-1] == len(self.offsets) - 1
        return "BCH bound" if len(self.offsets) == 1 else "Hartmann-Tzeng bound" if is_unbroken else "Roos bound"

    def clause(self) -> str:
        zeros = f"α^{self.first} to α^{self.first + self.run - 1}"
        if self.step != 1 or len(self.offsets) > 1:
            is_repeated = len(self.offsets) > 1
            exponent = f"{self.first} + {self.step if self.step != 1 else ''}i" + f" + {self.stride}t" * is_repeated
            offsets = f" and t in {{{', '.join(map(str, self.offsets))}}}" * is_repeated
            zeros = f"α^({exponent}) for 0 ≤ i < {self.run}{offsets}"
        degree = len(self.root) - 1
        where = "in the field" if degree == 1 else f"of degree {degree}"
        return f"by the {self.method}: for an α {where}, every word vanishes at {zeros}"


class ZeroSet(NamedTuple):
    """Every word vanishes at the powers of `root` that `is_zero` marks, of which there are as many as its order."""

    field: Field
    root: int
    is_zero: Array


class ZerosTheorem(Theorem):
    entry_cost = 100

    def steps(self, bounds: Bounds) -> Iterator[float]:
        return by_zeros(self.code, bounds)


def by_zeros(code: Systematic, bounds: Bounds) -> Iterator[float]:
    zeros = common_zeros(code)
    if zeros is None:
        yield 1e6 + 20 * code.redundancy.size
        return
    search = PatternSearch(zeros.is_zero, code.field.order, code.length)
    for work in search.steps():
        if search.best.bound > bounds.lower:
            bounds.establish(search.best.bound, _reason(code.field, zeros, search.best))
        yield work


def _reason(field: Field, zeros: ZeroSet, pattern: Pattern) -> Zeros:
    """In the root whose consecutive powers make the run, as a paper would have it, if there is one."""
    root, period = zeros.root, len(zeros.is_zero)
    first, step, run, stride, offsets = pattern
    if np.gcd(step, period) == 1:
        inverse = pow(step, -1, period)
        root, first, step, stride = (
            zeros.field.power(root, step),
            first * inverse % period,
            1,
            stride * inverse % period,
        )
    minimal = embedding(field, zeros.field).minimal_polynomial(root)
    return Zeros(np.array(minimal.coefficients, dtype=field.dtype), first, step, run, stride, offsets)


def common_zeros(code: Systematic) -> ZeroSet | None:
    """None if they are too few for a bound."""
    g = _common_factor(code)
    period = g and _period(g, code.field, code.length)
    if g is None or not period:
        return None
    if not _is_within_reach(code.field.order, period, g.degree):
        return None
    large, root = root_of_unity(code.field, period)
    # One zero of each set of conjugates is tested.
    leaders, places = np.unique(coset_leaders(period, code.field.order), return_inverse=True)
    lift = cache(embedding(code.field, large).up)
    points = [large.power(root, exponent) for exponent in leaders.tolist()]
    is_zero = (_values(large, list(map(lift, g.coefficients)), points) == 0)[places]
    return ZeroSet(large, root, is_zero) if is_zero.sum() > 1 else None


def _is_within_reach(q: int, period: int, degree: int) -> bool:
    """Beyond the tables a product takes about a microsecond, and the zeros must not take more than seconds."""
    order = q
    while (order - 1) % period and order <= _LARGEST_FIELD:
        order *= q
    products = degree * period / math.log(order, q)
    return order <= MAX_TABLED_ORDER or (order <= _LARGEST_FIELD and products <= _MOST_PRODUCTS)


def _values(field: Field, coefficients: list[int], points: list[int]) -> Array:
    if field.order > MAX_TABLED_ORDER:
        return np.array(list(map(Poly.of(field, coefficients).evaluate, points)), dtype=field.dtype)
    at, values = np.array(points), np.zeros(len(points), dtype=np.int64)
    for coefficient in reversed(coefficients):
        budget.check()
        values = field.add_arrays(field.mul_arrays(values, at), coefficient)
    return values


def _common_factor(code: Systematic) -> Poly | None:
    """Of all the words, less any power of x. Random words suggest it, and it is then tested on the whole code."""
    field, random, g = code.field, np.random.default_rng(0), Poly.of(code.field, [])
    while True:
        budget.check()
        before, g = g, g.gcd(Poly.of(field, np.trim_zeros(random_word(code, random)[0]).tolist()))
        if g and g.degree < 2:
            return None
        if g and g == before and Systematic.multiples_of(field, code.length, g).includes(code):
            return g


def _period(g: Poly, field: Field, length: int) -> int | None:
    """An N of at least `length`, prime to p, such that many zeros of g are N-th roots of unity."""
    x, one = Poly.of(field, [0, 1]), Poly.of(field, [1])

    def wrapping_at(n: int, remainder: Poly) -> int | None:
        """If x^n is a constant c modulo g, every zero of g is an n-th root of c."""
        if remainder.degree != 0 or n % field.p == 0:
            return None
        period = n * field.multiplicative_order(remainder.coefficient(0))
        return period if period <= MAX_TABLED_ORDER else None

    power = one.times_term(1, length) % g
    if period := wrapping_at(length, power):
        return period
    best, most, order, frobenius = None, 1, 1, x
    while (order := order * field.order) <= MAX_TABLED_ORDER and most < g.degree:
        frobenius = frobenius.power_modulo(field.order, g)
        if order > length and (count := g.gcd(frobenius - x).degree) > most:
            best, most = order - 1, count
    for n in range(length + 1, _LONGEST_PERIOD) if most < g.degree else ():
        budget.check()
        power = power.times_term(1, 1) % g
        if power.degree == 0:
            return wrapping_at(n, power) or best
    return best
