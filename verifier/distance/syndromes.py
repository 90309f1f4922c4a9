"""Minimum distance by meeting in the middle on syndromes, which suits long codes of high rate.

A word of weight w is the difference of two vectors with the same syndrome and disjoint supports, of weights a and
w - a. All of weight a are stored, and the others are looked up. The word may be scaled, so those begin with a 1; if
the code allows the shift, they begin at position 0. The syndromes are split into parts by some linear digits, and
each part is a pass of its own.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from verifier import budget
from verifier.algebra.matrix import multiply
from verifier.algebra.ring import Array
from verifier.distance import estimates, kernels
from verifier.distance.bounds import STEP_COST, Bounds
from verifier.distance.packing import packing_for
from verifier.distance.reasons import Exhaustion
from verifier.distance.shapes import Systematic

_HEAVIEST = 64
"""No heavier word is within reach."""
_MATCHES = 32
"""So many are checked at once."""
_PART_BITS = 22
_PACKED_AT_ONCE = 1 << 19
_TERM_BYTES = 48
_CACHED_ENTRIES = 1 << 15

_ROUND_COST = 3e5
_CALL_COST = 1e4
_TERM_COST = 150.0
_BUCKET_COST = 25.0
_STORE_COST = 10.0
_PROBE_COST = 3.5
_SYMBOL_COST = 3.0


@dataclass(frozen=True)
class NoEqualSyndromes(Exhaustion):
    """With `shift`, a word that begins with 0 stays a word when moved left, so only the others were sought."""

    kind, method = "syndromes", "syndrome search"
    shift: bool


class _Plan(NamedTuple):
    cost: float
    stored: int = 0
    """The weight of the vectors in the table."""
    digits: int = 0
    """Of a hash, those that name its part."""
    capacity: int = 0


def _slowdown(entries: float) -> float:
    """Of a table that outgrows the processor's caches."""
    return 1 + max(0.0, math.log2(entries / _CACHED_ENTRIES)) ** 2 / 10


class SyndromeSearch:
    def __init__(self, code: Systematic) -> None:
        self._code, self._field = code, code.field
        self._units = code.field.order - 1
        self._terms = code.length * self._units

    @cached_property
    def _shifts(self) -> bool:
        """Whether each word that begins with 0 stays a word when it is moved one place left."""
        code = self._code
        return self._seems_to_shift and code.shortened([code.length - 1]).includes(code.shortened([0]))

    @cached_property
    def _seems_to_shift(self) -> bool:
        """On one word, which is enough for an estimate."""
        code, field = self._code, self._field
        word, other = map(code.encode, np.random.default_rng(0).integers(field.order, size=(2, code.dimension)))
        if word[0, 0]:
            word = field.sub_arrays(other, field.mul_arrays(word, field.div(int(other[0, 0]), int(word[0, 0]))))
        return code.contains(np.roll(word, -1))

    def _needs_search(self, weight: int) -> bool:
        """A word of weight 1 would be a row."""
        return 1 < weight <= self._code.length

    def cost(self, goal: float) -> float:
        heaviest = int(min(goal - 1, self._code.length))
        if heaviest > _HEAVIEST:
            return math.inf
        # The lighter weights add little.
        weights = filter(self._needs_search, (heaviest - 1, heaviest))
        return _ROUND_COST + sum(self._plan(weight, self._seems_to_shift).cost for weight in weights)

    def steps(self, bounds: Bounds) -> Iterator[float]:
        bounds.offer(self._code.lightest_row())
        while True:
            weight = int(bounds.lower)
            for work in self._search(weight, bounds) if weight < bounds.upper and self._needs_search(weight) else ():
                yield work
                if not bounds.lower == weight < bounds.upper:
                    break
            else:
                bounds.exclude_below(weight + 1, NoEqualSyndromes(weight + 1, self._shifts))
            yield _CALL_COST

    def _vectors(self, weight: int, first: int, length: int) -> float:
        """Of this weight and length, with so many choices for the first symbol."""
        return first * estimates.messages(self._field.order, length, weight) if weight else 1.0

    def _plan(self, weight: int, shifts: bool) -> _Plan:
        packing, checks = packing_for(self._field), self._code.length - self._code.dimension
        most = min(_PART_BITS // packing.digit_bits, self._field.degree * min(checks, packing.per_word))
        splits = product(range(max(1, weight // 2 - 1), weight // 2 + 1), range(most + 1))
        return min(self._priced(stored, weight - stored, digits, shifts) for stored, digits in splits)

    def _priced(self, stored: int, probing: int, digits: int, shifts: bool) -> _Plan:
        packing, n, units = packing_for(self._field), self._code.length, self._units
        parts, buckets = self._field.p**digits, 1 << digits * packing.digit_bits
        # Half of the memory is left for the code itself, and for checking matches.
        room = (budget.MEMORY_LIMIT // 2 - _TERM_BYTES * self._terms - 16 * buckets) // (28 + 4 * stored)
        if room < 1:
            return _Plan(math.inf)
        entries, beginnings = self._vectors(stored, units, n), self._vectors(stored - 1, units, n)
        if probing == 1:
            probes, probe_beginnings = float(self._terms), 1.0
        elif shifts:
            probes, probe_beginnings = (self._vectors(probing - less, units, n - 1) for less in (1, 2))
        else:
            probes, probe_beginnings = (self._vectors(probing - less, 1, n) for less in (0, 1))
        capacity = int(min(room, 1.2 * entries / parts + 64))
        fillings = math.ceil(entries / parts / capacity)
        accidents = entries * probes / self._field.order**packing.per_word
        # With equal weights, each vector that is looked up finds itself.
        lookup = _PROBE_COST + (2 * _STORE_COST if stored == probing and not shifts else 0)
        cost = (
            _TERM_COST * self._terms
            + buckets
            + parts * (_BUCKET_COST * beginnings + fillings * (3 * _CALL_COST + _BUCKET_COST * probe_beginnings))
            + _slowdown(capacity) * (_STORE_COST * entries + lookup * probes * fillings)
            + accidents * self._checking_cost
        )
        return _Plan(cost, stored, digits, capacity)

    @property
    def _checking_cost(self) -> float:
        return _CALL_COST + _SYMBOL_COST * self._code.redundancy.size

    def _hashed_columns(self) -> Array:
        """The columns of as many random parity checks as fit a machine word."""
        dual, count = self._code.dual, packing_for(self._field).per_word
        factors = np.random.default_rng(0).integers(self._field.order, size=(dual.dimension, count))
        columns = np.empty((dual.length, count), dtype=np.int64)
        columns[dual.pivots], columns[dual.others] = factors, multiply(self._field, dual.redundancy.T, factors)
        return columns

    def _bucketed_terms(self, digits: int) -> Generator[float, None, tuple[Any, ...]]:
        field, packing, units = self._field, packing_for(self._field), self._units
        columns, hashes = self._hashed_columns(), np.empty(self._terms, dtype=np.uint64)
        step = _PACKED_AT_ONCE // packing.per_word
        for start in range(0, self._terms, step):
            positions, symbols = np.divmod(np.arange(start, min(start + step, self._terms)), units)
            multiples = field.mul_arrays(columns[positions], symbols[:, None] + 1)
            hashes[start : start + step] = packing.pack(multiples)[:, 0]
            yield _TERM_COST * len(positions)
        # A term goes in the bucket of the digits that it cancels, which are those of its negative.
        buckets = 1 << digits * packing.digit_bits
        negatives = hashes.reshape(-1, units)[:, field.neg_arrays(np.arange(1, field.order)) - 1]
        cancelled = (negatives.ravel() & np.uint64(buckets - 1)).astype(np.uint32)
        order = (self._terms - 1 - cancelled[::-1].argsort(kind="stable")).astype(np.uint32)
        starts = np.zeros(buckets + 1, dtype=np.uint32)
        starts[1:] = np.bincount(cancelled, minlength=buckets).cumsum()
        return units, hashes, starts, order, hashes[order]

    def _walk(self, size: int, stride: int, stop: int) -> tuple[int, int, Array, Array]:
        chosen = np.arange(size, dtype=np.int64) * self._units
        chosen[-1] = kernels.load("syndromes").UNBEGUN
        return stride, stop, chosen, np.zeros(size, dtype=np.uint64)

    def _search(self, weight: int, bounds: Bounds) -> Iterator[float]:
        """Offers a word of exactly this weight, if there is one."""
        plan = self._plan(weight, self._shifts)
        if plan.cost == math.inf:
            raise MemoryError
        kernel, packing = kernels.load("syndromes"), packing_for(self._field)
        terms = yield from self._bucketed_terms(plan.digits)
        slot_bits = plan.capacity.bit_length()
        filters, heads = np.zeros((2, 1 << slot_bits), dtype=np.uint32)
        keys, links = np.empty(plan.capacity + 1, dtype=np.uint64), np.empty(plan.capacity + 1, dtype=np.uint32)
        members = np.empty((plan.capacity + 1, plan.stored), dtype=np.uint32)
        table = np.uint64(64 - slot_bits), filters, heads, keys, members, links
        slowdown = _slowdown(plan.capacity)
        quota = 1 + int(STEP_COST / (slowdown * _STORE_COST))
        for part in product(range(self._field.p), repeat=plan.digits):
            offset = np.uint64(sum(digit << i * packing.digit_bits for i, digit in enumerate(part)))
            within = terms, packing.masks, offset
            walk, status, stored = self._walk(plan.stored, 1, self._terms), kernel.PAUSED, 0
            while status != kernel.DONE:
                status, buckets, visited, stored = kernel.fill(*within, walk, table, stored, quota)
                yield _CALL_COST + _BUCKET_COST * buckets + slowdown * _STORE_COST * visited
                # A part that overflows the table is taken a tableful at a time.
                if stored and status != kernel.PAUSED:
                    yield from self._look_up(within, table, weight, plan, bounds)
                    filters[:] = heads[:] = stored = 0

    def _look_up(
        self, within: tuple[Any, ...], table: tuple[Any, ...], weight: int, plan: _Plan, bounds: Bounds
    ) -> Iterator[float]:
        kernel, unit_cost = kernels.load("syndromes"), _slowdown(plan.capacity) * _PROBE_COST
        walk = self._walk(weight - plan.stored, self._units, 1 if self._shifts else self._terms)
        matches, quota = np.empty((_MATCHES, weight), dtype=np.int64), 1 + int(STEP_COST / unit_cost)
        status, entry = kernel.PAUSED, 0
        while status != kernel.DONE:
            status, buckets, visited, found, entry = kernel.probe(*within, walk, table, matches, entry, quota)
            if found:
                self._offer_a_word(matches[:found], plan.stored, bounds)
            yield _CALL_COST + _BUCKET_COST * buckets + unit_cost * visited + found * self._checking_cost

    def _offer_a_word(self, matches: Array, stored: int, bounds: Bounds) -> None:
        """Of these pairs with equal hashes, the first whose syndromes are equal too."""
        positions, symbols = matches // self._units, matches % self._units + 1
        symbols[:, -stored:] = self._field.neg_arrays(symbols[:, -stored:])
        words = np.zeros((len(matches), self._code.length), dtype=np.int64)
        np.put_along_axis(words, positions, symbols, axis=1)
        if len(codewords := words[~self._code.syndromes(words).any(axis=1)]):
            bounds.offer(codewords[:1].copy())
