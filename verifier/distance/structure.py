"""Shifts that map a code onto itself. Each is tested on the code at hand."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from verifier.algebra.matrix import multiply
from verifier.algebra.ring import Array
from verifier.distance.shapes import Systematic


@dataclass(frozen=True, eq=False)
class Shift:
    """Each symbol moves one place on in its row of `cycles`. Those that wrap round are multiplied by `wrap`."""

    cycles: Array
    wrap: int


def shift_orbits(code: Systematic) -> Shift | None:
    """The shift with the longest cycles.

    It tries cyclic and constacyclic codes, quasi-cyclic ones in both usual orders of the positions,
    and each of those with one more position at the end that stays put.
    """
    k, n = code.generator.shape
    # One word rules out nearly every wrong layout. A row would not: it may be nearly all zero.
    word = code.encode(np.random.default_rng(0).integers(0, code.field.order, (k,)))
    layouts = (cycles for cycles in _layouts(n) if _wrap(code, word, cycles))
    return next((Shift(cycles, c) for cycles in layouts if (c := _wrap(code, code.generator, cycles))), None)


def _layouts(n: int) -> Iterator[Array]:
    for period in range(n, 2, -1):
        for moved in (n, n - 1):
            if moved % period == 0:
                yield np.arange(moved).reshape(-1, period)
                if period < moved:
                    yield np.arange(moved).reshape(period, -1).T


def _wrap(code: Systematic, rows: Array, cycles: Array) -> int:
    """A factor with which the shifts of these rows are in the code; 0 if there is none."""
    field, checks = code.field, code.dual.generator
    shifted = rows.copy()
    shifted[:, cycles] = np.roll(rows[:, cycles], 1, axis=2)
    wrapped = multiply(field, shifted[:, cycles[:, 0]], checks[:, cycles[:, 0]].T)
    shifted[:, cycles[:, 0]] = 0
    unwrapped = multiply(field, shifted, checks.T)
    if not wrapped.any():
        return int(not unwrapped.any())
    first = np.flatnonzero(wrapped)[0]
    c = field.neg(field.div(int(unwrapped.flat[first]), int(wrapped.flat[first])))
    return 0 if field.add_arrays(unwrapped, field.mul_arrays(wrapped, c)).any() else c
