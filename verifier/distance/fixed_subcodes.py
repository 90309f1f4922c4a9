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
from verifier.distance.decoding import ResumingHunt, Target, Walk
from verifier.distance.decoding_plans import log_rate
from verifier.distance.estimates import log_binomial
from verifier.distance.hosts import Host, find_host
from verifier.distance.packed_checks import Monomial, Orbits
from verifier.distance.symmetries import find_multipliers, subgroups
from verifier.distance.tableau import (
    CALL_COST,
    LARGEST_TABLEAU,
    SYMBOL_COST,
    Work,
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

    def _in_host(self, target: Target) -> Target:
        """Its weights there, each lowered to that of a union of orbits, except the lightest."""
        lightest, *others = (weight + self._host.punctured for weight in target)
        return Target(lightest, *((self._possible & (2 << weight) - 1).bit_length() - 1 for weight in others))

    def is_exhausted(self, target: Target) -> bool:
        target = self._in_host(target)
        is_seen = self._walk is not None and self._sightings > _SIGHTINGS and self._walk.spent > _LEAST_EFFORT
        return is_seen or target.heaviest < target.lightest or not self._dimension

    def turn(self, target: Target) -> float:
        """The lowest goes next. The time is shared out, less going where a word is overdue or still far off."""
        q, target = self._host.checks.field.order, self._in_host(target)
        rising = range(target.lightest, min(target.sought, self._total * (q - 1) // q))
        # The lightest weight that words are expected to have.
        aim = target.lightest + bisect_left(rising, 0.0, key=self._log_words)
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

    def advance(self, target: Target) -> Work[Array | None]:
        """Build it, or take a step in it. Returns any word of the code that turned up."""
        host = self._host
        if self._walk is None:
            orbits = yield from self._orbits()
            tableau = yield from host.checks.subcode(orbits)
            self._walk, self._dimension = Walk(tableau, orbits.sizes), len(tableau.rows)
            self.size = tableau.rows.size + 3 * self._length
            return None
        target = self._in_host(target)
        symbols, work = self._walk.step(target._replace(sought=max(target.sought, target.lightest)))
        self.effort += work
        self._sightings += work * math.exp(self._log_rate(target.heaviest))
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
    return 3 * CALL_COST + SYMBOL_COST * len(maps[0].images) * (3 + 1.5 * len(maps))


Queue = list[tuple[float, int, _Subcode]]


class FixedSubcodes(ResumingHunt):
    def _hunt(self) -> Iterator[float]:
        """A long code has many subgroups, so listing them shares the time with hunting in those listed so far."""
        queue: Queue = []
        listing, lead = self._list_subcodes(queue), 0.0
        while True:
            while (lead <= 0 or not queue) and (work := next(listing, 0)):
                lead += work
                yield work
            if not queue:
                return
            for work in self._take_turn(queue):
                lead -= work
                yield work

    def _list_subcodes(self, queue: Queue) -> Iterator[float]:
        field, (k, r) = self._code.field, self._code.redundancy.shape
        host = yield from find_host((yield from tableau_of(self._code)))
        if host is None:
            return
        multipliers = yield from find_multipliers(host.checks, host.cycles)
        seen, look_alikes = set(), Counter[object]()
        for maps in islice(subgroups(host.cycles, multipliers, host.points), _MOST_SUBGROUPS):
            orbits = Orbits.fixed_by(field, maps)
            digest = zlib.crc32(orbits.labels.data), zlib.crc32(orbits.logarithms.data)
            is_whole_code = len(orbits.sizes) == k + r == host.checks.length
            if digest not in seen and len(orbits.sizes) and not is_whole_code:
                seen.add(digest)
                shape = _histogram(orbits.sizes)
                subcode = _Subcode(host, maps, orbits.sizes, 1 - r / host.checks.length, look_alikes[shape])
                heapq.heappush(queue, (subcode.effort, len(seen), subcode))
                look_alikes[shape] += 1
            yield _tracing_cost(maps)

    def _take_turn(self, queue: Queue) -> Iterator[float]:
        """A place in the queue was worked out from earlier bounds, so it is checked first."""
        _, index, subcode = heapq.heappop(queue)
        if not subcode.is_exhausted(self._target()):
            turn = subcode.turn(self._target())
            if not queue or turn <= queue[0][0]:
                was_built = subcode.size > 0
                word = yield from subcode.advance(self._target())
                if word is not None and self._is_codeword(word):
                    self._bounds.offer(word[None])
                if not was_built and subcode.size + sum(other.size for *_, other in queue) > LARGEST_TABLEAU:
                    return
            heapq.heappush(queue, (turn, index, subcode))
        yield 3 * CALL_COST

    def _is_codeword(self, word: Array) -> bool:
        """On the code as it was given, so that nothing rests on the symmetries."""
        code = self._code
        message = word[code.pivots]
        used = np.flatnonzero(message)
        checks = multiply(code.field, message[None, used], code.redundancy[used])[0]
        return bool(len(used)) and np.array_equal(checks, word[code.others])
