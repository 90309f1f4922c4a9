"""What an engine has established. It is filled in as the work goes, so a time-out loses nothing."""

from dataclasses import dataclass, field
from enum import StrEnum


class Verdict(StrEnum):
    """From best to worst."""

    SKIPPED = "skipped"
    PROVED = "proved"
    CHECKED = "checked"
    TESTED = "tested"
    VACUOUS = "vacuous"
    UNDECIDED = "undecided"
    REFUTED = "refuted"
    ERROR = "error"

    @property
    def severity(self) -> int:
        return list(Verdict).index(self)

    @property
    def result(self) -> str:
        if self in (Verdict.PROVED, Verdict.CHECKED, Verdict.TESTED):
            return "pass"
        return {Verdict.REFUTED: "fail", Verdict.VACUOUS: "undecided"}.get(self, self.value)


@dataclass
class DistanceEvidence:
    """What is known of one distance. Values are text in the language; an infinite bound is None."""

    quantity: str
    code: str
    lower: int | None
    upper: int | None
    lower_method: str
    codeword: str | None
    message: str | None


@dataclass
class Evidence:
    """One instance, as text in the language."""

    values: dict[str, str] = field(default_factory=dict)
    observed: dict[str, str] = field(default_factory=dict)
    """The parts of the line, with their values there."""
    distances: list[DistanceEvidence] = field(default_factory=list)
    word: dict[str, str] = field(default_factory=dict)
    """The message, codeword and weight, if a light word is what makes the line false."""
    abbreviations: dict[str, str] = field(default_factory=dict)
    in_scope: bool = True


@dataclass
class LineOutcome:
    verdict: Verdict = Verdict.UNDECIDED
    message: str = ""
    evidence: Evidence | None = None


@dataclass
class Tally:
    """The account of one walk through a list of steps."""

    instances: int = 0
    narrowed: bool = False
    """Whether part of the stated domain was left out."""
    unbounded: str | None = None
    """A variable whose set is infinite, so that only its first members were tried."""


@dataclass
class Outcome:
    engine: str
    lines: list[LineOutcome]
    tallies: list[Tally] = field(default_factory=list)
    witness: Evidence | None = None
    remarks: list[str] = field(default_factory=list)

    @property
    def instances(self) -> int:
        return max((tally.instances for tally in self.tallies), default=0)


@dataclass
class ValueTable:
    """The values that a claim asks to have shown, as text in the language."""

    headings: list[str]
    rows: list[list[str]] = field(default_factory=list)
    complete: bool = False
    abbreviations: dict[str, str] = field(default_factory=dict)
