"""Runs in a set of exponents modulo N, for the bounds of BCH, Hartmann and Tzeng, and Roos."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from verifier.algebra.ring import Array

_WALKERS = 1 << 17
_CALL_COST, _ENTRY_COST = 1e4, 15.0


class Pattern(NamedTuple):
    """The exponents first + step*i + stride*t, for i below `run` and t in `offsets`."""

    first: int
    step: int
    run: int
    stride: int = 0
    offsets: tuple[int, ...] = (0,)

    @property
    def bound(self) -> int:
        return self.run + len(self.offsets)


def coset_leaders(period: int, q: int) -> Array:
    """For each residue, the least of its multiples by the powers of q."""
    leaders = images = np.arange(period)
    factor = q % period
    while factor != 1 % period:
        leaders, factor = np.minimum(leaders, images * factor % period), factor * q % period
    return leaders


class PatternSearch:
    """`is_zero` is closed under multiplication by q, and is not all true. `best` is the best pattern so far."""

    def __init__(self, is_zero: Array, q: int, length: int) -> None:
        self._is_zero, self._zeros = is_zero, np.flatnonzero(is_zero)
        self._period, self._length = len(is_zero), length
        self._leaders = coset_leaders(self._period, q)
        self._runs: list[tuple[int, int, int]] = []
        """Each length of run at each step, with the number of zeros that start one."""
        self.best = Pattern(0, 1, 0)

    def steps(self) -> Iterator[float]:
        yield from self.runs()
        for run, step, starts in sorted(self._runs, reverse=True):
            if self._may_gain(run, starts):
                yield from self._repeat(step, run)

    def runs(self) -> Iterator[float]:
        """The BCH bound alone."""
        for step in self._steps():
            lengths = self._run_lengths(step)
            start, longest = lengths.argmax(), int(lengths.max())
            if longest > self.best.run:
                self.best = Pattern(int(self._zeros[start]), step, longest)
            at_least = np.bincount(lengths)[::-1].cumsum()[::-1].tolist()
            self._runs += [
                (r, step, starts) for r, starts in enumerate(at_least) if r > 1 and self._may_gain(r, starts)
            ]
            yield (_CALL_COST + _ENTRY_COST * len(lengths)) * (4 + longest.bit_length())

    def _may_gain(self, run: int, starts: int) -> bool:
        return run + starts > self.best.bound

    def _steps(self) -> list[int]:
        """One of each class of differences between zeros, if its multiples tell the positions apart."""
        period, occurs = self._period, np.zeros(self._period, dtype=bool)
        for leader in np.unique(self._leaders[self._zeros]):
            occurs[(self._zeros - leader) % period] = True
        steps = np.flatnonzero(occurs)
        steps = np.unique(np.minimum(self._leaders[steps], self._leaders[-steps]))
        return list(map(int, steps[self._orders(steps) >= self._length]))

    def _orders(self, exponents: Array) -> Array:
        return np.asarray(self._period // np.gcd(exponents, self._period))

    def _run_lengths(self, step: int) -> Array:
        """From each zero on, by doubling: a run of full length continues with the run at its end."""
        lengths, reach = np.ones_like(self._zeros), 1
        while reach < self._length and len(full := np.flatnonzero(lengths == reach)):
            ends = (self._zeros[full] + reach * step) % self._period
            goes_on = self._is_zero[ends]
            lengths[full[goes_on]] += lengths[np.searchsorted(self._zeros, ends[goes_on])]
            reach *= 2
        return lengths

    def _repeat(self, step: int, run: int) -> Iterator[float]:
        """From every start of a run, walk at every stride, and count the starts met before too many are missed."""
        period, starts = self._period, self._zeros[self._run_lengths(step) >= run]
        is_start = np.zeros(period, dtype=bool)
        is_start[starts] = True
        strides = np.arange(1, period // 2 + 1)
        strides = strides[self._orders(strides) * run >= self._length]
        for some in np.array_split(strides, math.ceil(len(strides) * len(starts) / _WALKERS) or 1):
            stride, first = np.repeat(some, len(starts)), np.tile(starts, len(some))
            # Roos's bound allows gaps, but only at a stride that tells the positions apart.
            gaps = np.where(self._orders(stride) >= self._length, run - 1, 0)
            met, offset, work = np.ones_like(first), 0, 0.0
            while len(first) and offset < period:
                offset += 1
                hit = is_start[(first + offset * stride) % period]
                met, gaps = met + hit, gaps - ~hit
                if run + met.max() > self.best.bound:
                    best = met.argmax()
                    offsets = np.flatnonzero(is_start[(first[best] + np.arange(offset + 1) * stride[best]) % period])
                    self.best = Pattern(int(first[best]), step, run, int(stride[best]), tuple(offsets.tolist()))
                work += 3 * _CALL_COST + _ENTRY_COST * len(first)
                stride, first, met, gaps = (each[gaps >= 0] for each in (stride, first, met, gaps))
            yield work
