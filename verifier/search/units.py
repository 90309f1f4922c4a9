"""A piece of a search, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from verifier.claim.bundle import Bundle
from verifier.engines.outcome import Evidence
from verifier.run.pool import Lost
from verifier.run.result import Progress
from verifier.search.positions import Position, Sizes


@dataclass(frozen=True)
class Find:
    evidence: Evidence
    line: str | None = None
    """The line that a counterexample makes false."""


@dataclass
class Harvest:
    reached: Position
    """Everything from the unit's start to just before this was examined."""
    seeks_witness: bool = False
    instances: int = 0
    finds: list[Find] = field(default_factory=list)
    undecided: list[dict[str, str]] = field(default_factory=list)
    cut_short: dict[str, str] | None = None
    """The candidate at `reached`, if the whole search ran out of time on it."""
    last: dict[str, str] | None = None
    """The last assignment examined."""
    sizes: Sizes | None = None
    unbounded: list[str] = field(default_factory=list)
    seconds: float = 0.0
    error: str | None = None
    lost: bool = False


@dataclass(frozen=True)
class Unit:
    bundle: Bundle
    start: Position
    stop: Position
    every: bool
    seed: int | None
    """For a round of random samples, in place of the positions."""
    slice_seconds: float
    """After this long it hands back the rest."""
    candidate_seconds: float
    timeout: float

    def run(self, report: Callable[[Progress], None]) -> Harvest:
        from verifier.search.sweep import harvest

        try:
            return harvest(self, report)
        except Exception as error:
            return Harvest(self.start, error=f"a fault in the verifier: {type(error).__name__}: {error}")

    def salvage(self, lost: Lost) -> Harvest:
        return Harvest(self.start, lost=True)
