"""Shifts, multipliers and translations that preserve a code, and the subgroups that they generate."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from verifier.algebra.field import Field, finite_field, prime_power
from verifier.algebra.ring import Array
from verifier.distance.packed_checks import Monomial, PackedChecks
from verifier.distance.structure import layouts
from verifier.distance.tableau import Work

_EIGENVALUES = 4
"""How many to try for each map."""
_MOST_MULTIPLIERS = 32
_UNIT_COST = 800.0
"""Of a step of modular arithmetic in Python."""


def _divisors(n: int) -> list[int]:
    small = [divisor for divisor in range(1, math.isqrt(n) + 1) if n % divisor == 0]
    return sorted({*small, *(n // divisor for divisor in small)})


@dataclass(frozen=True, eq=False)
class Cycles:
    """Each row of `positions` holds the coefficients of a polynomial modulo x^period - c. Other positions stay put."""

    field: Field
    length: int
    positions: Array
    wrap: int = 0
    """The logarithm of c."""

    @property
    def period(self) -> int:
        return int(self.positions.shape[1])

    def affine(self, multiplier: int, shift: int, scalar: int = 0) -> Monomial:
        """Takes f(x) to x^shift f(x^multiplier), and multiplies the word by the scalar with this logarithm."""
        turns, places = np.divmod(multiplier * np.arange(self.period) + shift, self.period)
        images, logarithms = np.arange(self.length), np.full(self.length, scalar)
        images[self.positions] = self.positions[:, places]
        logarithms[self.positions] = (scalar + turns * self.wrap) % (self.field.order - 1)
        return Monomial(images, logarithms)


@dataclass(frozen=True, eq=False)
class Points:
    """The positions as the elements of a field, in which a shift multiplies by a primitive element."""

    field: Field
    elements: Array

    def translation(self, by: int) -> Monomial:
        position_of = np.empty_like(self.elements)
        position_of[self.elements] = np.arange(len(self.elements))
        return Monomial.permuting(position_of[self.field.add_arrays(self.elements, by)])


def find_cycles(checks: PackedChecks) -> Work[Cycles | None]:
    """The longest. Unlike `shift_orbits` it only samples the code, which is enough for a hunt, and much quicker."""
    for positions in layouts(checks.length):
        wrap = yield from _wrap(checks, Cycles(checks.field, checks.length, positions))
        cycles = Cycles(checks.field, checks.length, positions, wrap)
        if (yield from checks.is_preserved_by(cycles.affine(1, 1))):
            return cycles
    return None


def _wrap(checks: PackedChecks, cycles: Cycles) -> Work[int]:
    """The logarithm of the only factor for the symbols that wrap round with which a shift could be a symmetry."""
    field, firsts = checks.field, cycles.positions[:, 0]
    for word in checks.samples if field.order > 2 else ():
        rest, wrapped = cycles.affine(1, 1).apply(field, word), np.zeros_like(word)
        wrapped[firsts], rest[firsts] = rest[firsts], 0
        of_rest, of_wrapped = checks.syndrome(rest), checks.syndrome(wrapped)
        yield 3 * checks.syndrome_cost()
        for i in np.flatnonzero(of_rest * of_wrapped)[:1]:
            return int(field.tables.log[field.neg(field.div(int(of_rest[i]), int(of_wrapped[i])))])
        if of_rest.any():
            break
    return 0


def find_multipliers(checks: PackedChecks, cycles: Cycles) -> Work[dict[int, int]]:
    """A generator of each cyclic group of multipliers, and its order, the smallest first."""
    units = checks.field.order - 1
    order_of_wrap = units // math.gcd(units, cycles.wrap)
    modulus = cycles.period * order_of_wrap
    groups: list[list[int]] = []
    generators: set[int] = set()
    for a in range(1, modulus, order_of_wrap):
        if a not in generators and math.gcd(a, modulus) == 1:
            powers = [1]
            while (power := powers[-1] * a % modulus) != 1:
                powers.append(power)
            generators.update(power for i, power in enumerate(powers) if math.gcd(i, len(powers)) == 1)
            groups.append(powers)
            yield _UNIT_COST * (5 + len(powers))
    orders, preserving = {1: 1}, {1}
    for powers in sorted(groups, key=len)[1:]:
        has_subgroups = all(powers[i] in preserving for i in _divisors(len(powers))[1:-1])
        if has_subgroups and (yield from checks.is_preserved_by(cycles.affine(powers[1], 0))):
            orders[powers[1]] = len(powers)
            preserving.update(powers)
    return orders


def find_points(checks: PackedChecks, cycles: Cycles) -> Work[Points | None]:
    """For an affine-invariant code. Its primitive element is not known, so one of each set of conjugates is tried."""
    n, period, factored = checks.length, cycles.period, prime_power(checks.length)
    if period != n - 1 or cycles.wrap or not factored or factored[0] != checks.field.p:
        return None
    field = finite_field(n)
    for exponent in range(1, period):
        if math.gcd(exponent, period) == 1 and all(
            exponent * field.p**i % period >= exponent for i in range(field.degree)
        ):
            elements = np.zeros(n, dtype=np.int64)
            elements[cycles.positions[0]] = field.tables.exp[exponent * np.arange(period) % period]
            points = Points(field, elements)
            if (yield from checks.is_preserved_by(points.translation(1))):
                return points
    return None


def subgroups(cycles: Cycles, multipliers: dict[int, int], points: Points | None) -> Iterator[list[Monomial]]:
    """Each by its generators. Scalar multiples of a map count too: they fix its other eigenvectors."""
    units = cycles.field.order - 1

    def multiples(multiplier: int, shift: int, order: int, power: int) -> list[Monomial]:
        """Those of this order, where the map's own power is the scalar with the logarithm `power`."""
        scalars = np.flatnonzero((order * np.arange(units) + power) % units == 0)[:_EIGENVALUES]
        return [cycles.affine(multiplier, shift, scalar) for scalar in scalars.tolist()]

    period = cycles.period
    shifts = {order: multiples(1, period // order, order, cycles.wrap) for order in _divisors(period)}
    largest = list(multipliers.items())[1:][-_MOST_MULTIPLIERS:]
    scalings = [scaling for multiplier, order in [(1, 1), *largest] for scaling in multiples(multiplier, 0, order, 0)]
    for order in reversed(shifts):
        yield from map(list, product(reversed(scalings), shifts[order]))
    if points is None:
        return
    spaces, field = list(_subspaces(points)), points.field
    for order, rotations in shifts.items():
        # A rotation spreads a subspace over its multiples by a subfield, which should not be everything.
        if any((field.p**degree - 1) % order == 0 for degree in _divisors(field.degree)[:-1]):
            yield from (
                [scaling, rotation, *space] for scaling, rotation, space in product(scalings, rotations, spaces)
            )


def _subspaces(points: Points) -> Iterator[list[Monomial]]:
    """Translations that span a subspace of each dimension in each subfield, and some single ones."""
    field = points.field
    yield [points.translation(1)]
    for degree in _divisors(field.degree)[1:]:
        step = (field.order - 1) // (field.p**degree - 1)
        basis = [points.translation(int(field.tables.exp[step * i])) for i in range(degree)]
        yield from (basis[:dimension] for dimension in range(2, degree + 1))
        yield from ([single] for single in basis[1:4])
