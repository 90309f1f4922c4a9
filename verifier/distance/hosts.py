"""A code may owe its light words to a longer one with more symmetry, from which it was shortened or punctured."""

from dataclasses import dataclass

import numpy as np

from verifier.algebra.ring import Array
from verifier.distance.packed_checks import Orbits, PackedChecks
from verifier.distance.packing import packing_for
from verifier.distance.symmetries import Cycles, Points, find_cycles, find_points
from verifier.distance.tableau import CALL_COST, LARGEST_TABLEAU, SYMBOL_COST, Tableau, Work, unpacked

_MOST_TRANSLATIONS = 64


@dataclass(frozen=True, eq=False)
class Host:
    """The code is this one less `punctured` positions at the end, and then shortened to `length`."""

    checks: PackedChecks
    cycles: Cycles
    points: Points | None
    punctured: int
    length: int

    def bring_back(self, word: Array) -> Work[Array | None]:
        """An image of a word that is nonzero where the host is punctured and zero where it is shortened."""
        field, unshortened = self.checks.field, self.checks.length - self.punctured
        for position in np.flatnonzero(word)[: _MOST_TRANSLATIONS if self.punctured else 1]:
            yield 2 * CALL_COST + 4 * SYMBOL_COST * len(word)
            image = word
            if self.punctured and self.points:
                to_zero = self.points.field.neg(int(self.points.elements[position]))
                image = self.points.translation(to_zero).apply(field, word)[:-1]
            if unshortened == self.length:
                return image
            support = np.flatnonzero(image)
            gaps = np.diff(support, prepend=support[-1] - unshortened) - 1
            if gaps.max() >= unshortened - self.length:
                return np.roll(image, -support[gaps.argmax()])[: self.length]
        return None


def find_host(tableau: Tableau) -> Work[Host | None]:
    """None if no shift preserves the code or one that it was shortened from."""
    checks = yield from PackedChecks.of(tableau)
    length = checks.length
    cycles = yield from find_cycles(checks)
    if cycles is None and (cyclic := (yield from _unshortened(checks, length - len(tableau.rows)))):
        checks = yield from PackedChecks.of(cyclic)
        cycles = Cycles(checks.field, checks.length, np.arange(checks.length)[None])
    if cycles is None:
        return None
    if cycles.period < checks.length:
        return Host(checks, cycles, (yield from find_points(checks, cycles)), 0, length)
    extended = checks.extended()
    yield len(checks.samples) * checks.syndrome_cost(1)
    longer = Cycles(checks.field, extended.length, cycles.positions, cycles.wrap)
    points = yield from find_points(extended, longer)
    return Host(extended, longer, points, 1, length) if points else Host(checks, cycles, None, 0, length)


def _generator_polynomial(checks: PackedChecks, degree: int) -> Work[Array | None]:
    """The monic g, if the code seems to be its multiples: it is then the only word on the first positions."""
    field, places = checks.field, np.arange(checks.length)
    at_start = np.where(places <= degree, 0, field.tables.log[0])
    start = yield from checks.subcode(Orbits(np.minimum(places, degree), at_start, np.ones(degree + 1)))
    word = np.zeros(checks.length, dtype=np.int64)
    if len(start.rows) == 1:
        word[start.positions] = np.append(1, unpacked(field, start.rows[0])[:degree])
    if not word[0] or not word[degree]:
        return None
    for shift in {1, (checks.length - degree) // 2, checks.length - degree - 1}:
        yield checks.syndrome_cost()
        if checks.syndrome(np.roll(word, shift)).any():
            return None
    return field.mul_arrays(word[: degree + 1], field.power(int(word[degree]), -1))


def _unshortened(checks: PackedChecks, degree: int) -> Work[Tableau | None]:
    """The cyclic code with the same generator polynomial. Words of one that is far longer would seldom fit."""
    g = (yield from _generator_polynomial(checks, degree)) if degree else None
    if g is None:
        return None
    field, packing = checks.field, packing_for(checks.field)
    # Row i is x^(degree + i) less its remainder, and the next such word after the last is x^n - 1.
    row = g[:-1]
    rows: list[Array] = []
    while len(rows) + degree <= 2 * checks.length and len(rows) * checks.columns.shape[1] < LARGEST_TABLEAU:
        if row[0] == field.neg(1) and not row[1:].any():
            n = len(rows) + degree
            return Tableau(field, np.array(rows), np.roll(np.arange(n), -degree)) if n > checks.length else None
        rows.append(packing.pack(row))
        row = field.add_arrays(np.append(0, row[:-1]), field.mul_arrays(g[:-1], field.neg(int(row[-1]))))
        yield CALL_COST + 3 * SYMBOL_COST * degree
    return None
