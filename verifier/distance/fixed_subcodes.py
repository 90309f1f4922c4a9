"""Light words in the subcodes that symmetries fix, after Augot, Charpin and Sendrier. It proves nothing.

A subgroup of order h leaves a code about h times shorter, in which a word has about h times fewer symbols.
"""

import heapq
import math
import zlib
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from verifier.algebra.matrix import multiply
from verifier.algebra.ring import Array
from verifier.distance.bounds import Bounds
from verifier.distance.decoding import Walk, weight_sought
from verifier.distance.decoding_plans import log_binomial, log_rate
from verifier.distance.hosts import Host, find_host
from verifier.distance.packed_checks import Monomial, Orbits
from verifier.distance.shapes import Systematic
from verifier.distance.symmetries import find_multipliers, subgroups
from verifier.distance.tableau import (
    CALL_COST,
    LARGEST_TABLEAU,
    SYMBOL_COST,
    Work,
    fits_a_tableau,
    row_cost,
    tableau_of,
)

_MOST_SUBGROUPS = 4096
_SIGHTINGS = 100.0
"""A subcode is given up when, by the model, each light word has turned up so many times."""
_LEAST_EFFORT = 2e5


class _Subcode:
    """`rank` counts the earlier ones with orbits of the same sizes, which often have the same weights too."""

    def __init__(self, host: Host, maps: list[Monomial], sizes: Array, rate: float, rank: int) -> None:
        self._host, self._maps, self._rank = host, maps, rank
        self._length, self._total = len(sizes), int(sizes.sum())
        self._dimension = max(1, round(rate * len(sizes)))
        """A guess, until it is built."""
        self._possible = _subset_sums(sizes)
        self._walk: Walk | None = None
        self._sightings = 0.0
        checks = host.checks
        pivots = self._length - self._dimension
        self.effort = _LEAST_EFFORT + pivots * self._length * row_cost(checks.field, checks.columns.shape[1])
        """Building it counts from the start."""
        self.size = 0
        """In words."""

    def _heaviest_below(self, weight: float) -> int:
        """The heaviest union of orbits that would give the code a word below this weight."""
        return (self._possible & (1 << int(min(weight + self._host.punctured, self._total + 1))) - 1).bit_length() - 1

    def is_exhausted(self, bounds: Bounds) -> bool:
        is_seen = self._walk is not None and self._sightings > _SIGHTINGS and self._walk.spent > _LEAST_EFFORT
        is_useless = self._heaviest_below(bounds.upper) < bounds.lower + self._host.punctured
        return is_seen or is_useless or not self._dimension

    def turn(self, bounds: Bounds) -> float:
        """The lowest goes next. The time is shared out, less going where a word is overdue or still far off."""
        q, lightest = self._host.checks.field.order, int(bounds.lower) + self._host.punctured
        heaviest = min(self._heaviest_below(weight_sought(bounds) + 1), self._total * (q - 1) // q)
        # The lightest weight that words are expected to have.
        aim = lightest + bisect_left(range(lightest, heaviest), 0, key=self._log_words)
        log_finds = math.log(self.effort) + self._log_rate(aim) + max(0, self._log_words(aim))
        surprise = log_finds**2 if log_finds < 0 else log_finds
        return self.effort * (1 + self._rank) * (1 + surprise + self._sightings)

    def _symbols(self, weight: int) -> int:
        return max(1, round(weight * self._length / self._total))

    def _log_words(self, weight: int) -> float:
        """Of a random code."""
        q, symbols = self._host.checks.field.order, self._symbols(weight)
        log_vectors = log_binomial(self._length, symbols) + (symbols - 1) * math.log(q - 1)
        return log_vectors - (self._length - self._dimension) * math.log(q)

    def _log_rate(self, weight: int) -> float:
        field, k = self._host.checks.field, self._dimension
        return log_rate(field, k, self._length - k, self._symbols(weight), self.effort)

    def _orbits(self) -> Work[Orbits]:
        yield _tracing_cost(self._maps)
        return Orbits.fixed_by(self._host.checks.field, self._maps)

    def advance(self, bounds: Bounds) -> Work[Array | None]:
        """Build it, or take a step in it. Returns any word of the code that turned up."""
        host = self._host
        if self._walk is None:
            orbits = yield from self._orbits()
            tableau = yield from host.checks.subcode(orbits)
            self._walk, self._dimension = Walk(tableau, orbits.sizes), len(tableau.rows)
            self.size = tableau.rows.size + 3 * self._length
            return None
        heaviest = self._heaviest_below(bounds.upper)
        symbols, work = self._walk.step(heaviest + 1, weight_sought(bounds) + host.punctured)
        self.effort += work
        self._sightings += work * math.exp(self._log_rate(heaviest))
        yield work
        if symbols is None:
            return None
        orbits = yield from self._orbits()
        return (yield from host.bring_back(orbits.lift(host.checks.field, symbols)))


def _histogram(sizes: Array) -> tuple[tuple[int, int], ...]:
    counts = np.bincount(sizes)
    return tuple((size, int(counts[size])) for size in np.flatnonzero(counts).tolist())


def _subset_sums(sizes: Array) -> int:
    """As the bits of an integer."""
    sums = 1
    for size, count in _histogram(sizes):
        while count:
            taken = (count + 1) // 2
            sums, count = sums | sums << size * taken, count - taken
    return sums


def _tracing_cost(maps: list[Monomial]) -> float:
    return 3 * CALL_COST + SYMBOL_COST * len(maps[0].images) * (4 + 2 * len(maps))


class FixedSubcodes:
    def __init__(self, code: Systematic) -> None:
        self._code = code
        self._bounds = Bounds()
        self._queue: list[tuple[float, int, _Subcode]] = []
        self._room = 2 * LARGEST_TABLEAU
        """In words, for the subcodes that have been built."""
        self._hunt = self._hunting()

    def steps(self, bounds: Bounds) -> Iterator[float]:
        self._bounds = bounds
        # Not `yield from`, which would close the hunt along with these steps.
        while bounds.lower < bounds.upper and (work := next(self._hunt, 0)):
            yield work

    def _hunting(self) -> Iterator[float]:
        """A long code has many subgroups, so listing them shares the time with hunting in those listed so far."""
        listing, lead = self._list_subcodes(), 0.0
        while True:
            while (lead <= 0 or not self._queue) and (work := next(listing, 0)):
                lead += work
                yield work
            if not self._queue:
                return
            for work in self._take_turn():
                lead -= work
                yield work

    def _list_subcodes(self) -> Iterator[float]:
        field, (k, r) = self._code.field, self._code.redundancy.shape
        host = (yield from find_host((yield from tableau_of(self._code)))) if fits_a_tableau(self._code) else None
        if host is None:
            return
        multipliers = yield from find_multipliers(host.checks, host.cycles)
        seen, look_alikes = set(), Counter[object]()
        for maps in islice(subgroups(host.cycles, multipliers, host.points), _MOST_SUBGROUPS):
            orbits = Orbits.fixed_by(field, maps)
            digest = zlib.crc32(orbits.labels.data), zlib.crc32(orbits.logarithms.data)
            if digest not in seen and 0 < len(orbits.sizes) < k + r:
                seen.add(digest)
                shape = _histogram(orbits.sizes)
                subcode = _Subcode(host, maps, orbits.sizes, 1 - r / host.checks.length, look_alikes[shape])
                heapq.heappush(self._queue, (subcode.effort, len(seen), subcode))
                look_alikes[shape] += 1
            yield _tracing_cost(maps)

    def _take_turn(self) -> Iterator[float]:
        """A place in the queue was worked out from earlier bounds, so it is checked first."""
        _, index, subcode = heapq.heappop(self._queue)
        self._room += subcode.size
        if not subcode.is_exhausted(self._bounds) and subcode.size <= self._room:
            turn = subcode.turn(self._bounds)
            if not self._queue or turn <= self._queue[0][0]:
                word = yield from subcode.advance(self._bounds)
                if word is not None and self._is_codeword(word):
                    self._bounds.offer(word[None])
            self._room -= subcode.size
            heapq.heappush(self._queue, (turn, index, subcode))
        yield 3 * CALL_COST

    def _is_codeword(self, word: Array) -> bool:
        """On the code as it was given, so that nothing rests on the symmetries."""
        code = self._code
        message = word[code.pivots]
        used = np.flatnonzero(message)
        checks = multiply(code.field, message[None, used], code.redundancy[used])[0]
        return bool(len(used)) and np.array_equal(checks, np.delete(word, code.pivots))
