"""A distance as a pair of bounds, which searches tighten only as far as a question needs."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from verifier import budget
from verifier.algebra.field import Array
from verifier.errors import Inconsistent, OutOfBudget

STEP_COST = 2e7
"""The work after which a kernel hands control back. Costs are in nanoseconds, roughly."""
_TRIVIAL_COST = 1e6


@dataclass
class Bounds:
    """lower <= distance <= upper. `word` has weight `upper`, as an array [time, position]."""

    lower: float = 1
    upper: float = math.inf
    word: Array | None = None
    method: str = "definition"
    """What proved `lower`."""
    wanted: float = math.inf
    """A lower bound this high answers the question at hand."""

    @property
    def goal(self) -> float:
        return min(self.wanted, self.upper)

    def offer(self, word: Array) -> None:
        weight = int(np.count_nonzero(word))
        if weight < self.lower:
            raise Inconsistent(f"a word of weight {weight} turned up after a lower bound of {self.lower}")
        if weight < self.upper:
            self.upper, self.word = weight, word

    def exclude_below(self, weight: float, method: str) -> None:
        """Record that every word lighter than `weight` is at least as heavy as one already offered."""
        if min(weight, self.upper) > self.lower:
            self.lower, self.method = min(weight, self.upper), method

    def describe(self) -> str:
        if self.lower == self.upper:
            return f"d = {self.upper}"
        return f"d >= {self.lower}" if self.word is None else f"{self.lower} <= d <= {self.upper}"


class Search(Protocol):
    def cost(self, goal: float) -> float:
        """An estimate of the work needed to exclude every word lighter than `goal`."""

    def steps(self, bounds: Bounds) -> Iterator[float]:
        """Tighten `bounds` a little at a time, yielding the work of each step."""


class Distance:
    """Runs whichever search looks cheapest, and keeps its progress for the next question.

    `searches` are set up only when the bounds do not already answer, and only until one is trivial.
    """

    def __init__(self, name: str, bounds: Bounds, searches: Callable[[], Iterable[Search]]) -> None:
        self.name = name
        self.bounds = bounds
        self._searches = searches
        self._running: dict[Search, Iterator[float]] = {}
        self._estimates: dict[tuple[Search, float], float] = {}

    @cached_property
    def _spent(self) -> dict[Search, float]:
        spent = {}
        for search in self._searches():
            spent[search] = 0.0
            if search.cost(self.bounds.upper) <= _TRIVIAL_COST:
                break
        return spent

    def at_least(self, threshold: float) -> bool:
        """Stops at the first word lighter than `threshold`, or once the lower bound reaches it."""
        self.bounds.wanted = threshold
        while self.bounds.lower < threshold <= self.bounds.upper:
            self._step()
        return self.bounds.lower >= threshold

    def exact(self) -> float:
        self.tighten(math.inf)
        return self.bounds.upper

    def tighten(self, allowance: float) -> None:
        """Find the exact value if that costs at most `allowance`: a limit that no clock affects."""
        self.bounds.wanted = math.inf
        while self.bounds.lower < self.bounds.upper and min(map(self._outlook, self._spent)) <= allowance:
            self._step()

    def _status(self) -> str:
        return f"{self.bounds.describe()}, where d is the {self.name}"

    def _step(self) -> None:
        budget.announce(self._status())
        try:
            budget.check()
            self._advance()
        except OutOfBudget as stop:
            raise OutOfBudget(f"{stop} with {self._status()}") from None
        budget.announce("")

    def _advance(self) -> None:
        search = min(self._spent, key=self._outlook)
        if self._outlook(search) == math.inf:
            raise OutOfBudget("the memory limit was reached")
        # A search that is interrupted by an exception starts again, since its generator is dead.
        steps = self._running.pop(search, None) or search.steps(self.bounds)
        try:
            work = next(steps)
        except MemoryError:
            self._spent[search] = math.inf
            return
        self._running[search] = steps
        self._spent[search] += work

    def _outlook(self, search: Search) -> float:
        """A search that overruns its estimate gives the others a turn."""
        key = search, self.bounds.goal
        if key not in self._estimates:
            self._estimates[key] = search.cost(self.bounds.goal)
        return max(self._estimates[key], self._spent[search])


def reserve(size_in_bytes: float) -> None:
    if size_in_bytes > budget.MEMORY_LIMIT:
        raise MemoryError
