"""A code with one position more than a code that has zeros or points, at either end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest

import numpy as np

from verifier.distance.bounds import Bounds
from verifier.distance.reasons import Reason
from verifier.distance.shapes import Systematic
from verifier.theorems.base import Theorem, TheoremReason
from verifier.theorems.grs import NEW_POSITION, Relative, by_points_of
from verifier.theorems.zeros import Zeros, by_zeros


@dataclass(frozen=True)
class Extended(TheoremReason):
    """A word is zero at `position`, and so in the shortened code, or is heavier than one of the punctured code."""

    kind = "extended"
    position: int
    punctured: Reason
    shortened: Reason

    @property
    def method(self) -> str:
        return self.punctured.method

    def clause(self) -> str:
        return (
            f"by its form as an extended code: for the words that are zero at position {self.position}, "
            f"{self.shortened.clause()}; for the others, one more than without it, {self.punctured.clause()}"
        )


class ExtensionTheorem(Theorem):
    entry_cost = 200

    def __init__(self, code: Systematic, relatives: Sequence[Relative]) -> None:
        super().__init__(code)
        self._relatives = relatives

    def steps(self, bounds: Bounds) -> Iterator[float]:
        code = self.code
        # Zeros of the code itself are zeros of the punctured code only by chance.
        for position in (code.length - 1, 0) if code.dimension > 1 and not isinstance(bounds.reason, Zeros) else ():
            punctured = code.punctured([position])
            if punctured.dimension < code.dimension:
                continue
            relatives = [
                Relative(relative, np.delete(positions, position))
                for relative, positions in self._relatives
                if positions[position] == NEW_POSITION
            ]
            without, within = Bounds(), Bounds()
            searches = (
                chain(by_zeros(part, own), by_points_of(relatives, part, own))
                for part, own in ((punctured, without), (code.shortened([position]), within))
            )
            for works in zip_longest(*searches, fillvalue=0):
                reason = Extended(position, without.reason, within.reason)
                bounds.establish(min(without.lower + 1, within.lower), reason)
                yield sum(works)
