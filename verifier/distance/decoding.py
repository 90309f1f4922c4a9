"""Light words by information-set decoding. It proves nothing."""

from collections.abc import Iterator

import numpy as np

from verifier.algebra.ring import Array
from verifier.distance import kernels
from verifier.distance.bounds import Bounds
from verifier.distance.decoding_plans import (
    FIRST_STEP,
    PLANNING_COST,
    allowance_after,
    best_plan,
    lists_for,
    quota_after,
)
from verifier.distance.shapes import Systematic
from verifier.distance.tableau import CALL_COST, Tableau, arithmetic_for, fits_a_tableau, row_cost, tableau_of


class Walk:
    """A random walk through the information sets of a code whose positions have weights."""

    def __init__(self, tableau: Tableau, weights: Array) -> None:
        self.spent = 0.0
        self._tableau, self._weights = tableau, weights
        self._k, self._r = len(tableau.rows), len(weights) - len(tableau.rows)
        self._heaviest, self._cheapest_totals = int(weights.max()), np.sort(weights).cumsum()
        self._seed = np.zeros(1, dtype=np.uint64)
        self._slack = len(weights)
        """Light positions let a light word have more symbols. So many more pass, while weighing them is cheap."""
        self._plans: set[tuple[int, float]] = set()

    def step(self, upper: float, sought: float) -> tuple[Array | None, float]:
        """The lightest word below `upper` that turned up, and the work. It ends early at the weight `sought`."""
        field, rows, n = self._tableau.field, self._tableau.rows, len(self._weights)
        upper = int(min(upper, self._cheapest_totals[-1] + 1))
        sought = int(min(sought, upper - 1))
        aim = round(sought * n / int(self._cheapest_totals[-1])), allowance_after(self.spent)
        plan = best_plan(field, self._k, self._r, *aim)
        lists = lists_for(plan, field, rows.shape[1])
        fewest, most = (upper - 1) // self._heaviest, int(np.searchsorted(self._cheapest_totals, upper))
        self._slack = min(self._slack, most - fewest)
        best = np.empty(2 * n, dtype=np.int64)
        weight, rounds, weighed = kernels.load("decoding").walk(
            rows, self._tableau.positions, self._weights, lists, np.arange(self._k + plan.window), self._seed,
            np.empty((2, rows.shape[1]), dtype=np.uint64), np.empty((sum(plan.sizes), 2), dtype=np.int64), best,
            upper, sought, fewest + self._slack, max(1, int(quota_after(self.spent) / plan.cost)),
            arithmetic_for(field),
        )  # fmt: skip
        searching = rounds * plan.cost
        weighing = weighed * (40 + 2 * fewest + sum(plan.sizes) * row_cost(field, rows.shape[1]))
        if weighing > searching / 2 + FIRST_STEP:
            self._slack = 3 * self._slack // 4
        elif weighing < searching / 16:
            self._slack += 1
        work = CALL_COST + searching + weighing + (PLANNING_COST if aim[1] and aim not in self._plans else 0)
        self._plans.add(aim)
        self.spent += work
        return best[:n] if weight < upper else None, work


def weight_sought(bounds: Bounds) -> float:
    """The heaviest word that is of use."""
    return max(bounds.lower, bounds.goal - 1)


class InformationSetDecoding:
    def __init__(self, code: Systematic) -> None:
        self._code = code
        self._walk: Walk | None = None
        self._setup = self._set_up()

    def _set_up(self) -> Iterator[float]:
        if fits_a_tableau(self._code):
            tableau = yield from tableau_of(self._code)
            self._walk = Walk(tableau, np.ones_like(tableau.positions))

    def steps(self, bounds: Bounds) -> Iterator[float]:
        # Not `yield from`, which would close the setup along with these steps.
        while work := next(self._setup, 0):
            yield work
        while self._walk and bounds.lower < bounds.upper:
            word, work = self._walk.step(bounds.upper, weight_sought(bounds))
            if word is not None:
                bounds.offer(word[None])
            yield work
