"""What a claim file states."""

from dataclasses import dataclass
from enum import Enum

from verifier.language.evaluator import Environment
from verifier.language.syntax import Node


@dataclass(frozen=True, eq=False)
class Line:
    text: str
    location: str
    node: Node


@dataclass(frozen=True, eq=False)
class Bind:
    """`name in set`. `within` are the sets that a scope or sample narrows it to."""

    name: str
    line: Line
    within: tuple[Line, ...] = ()


@dataclass(frozen=True, eq=False)
class Let:
    name: str
    line: Line


class Role(Enum):
    HYPOTHESIS = "hypothesis"
    LIMIT = "limit"
    """A condition of a scope or sample: what it excludes is still part of the statement."""
    SHORTCUT = "shortcut"
    """A limit tried as early as its names allow. It is ignored where undefined: its guards come later."""


@dataclass(frozen=True, eq=False)
class Require:
    line: Line
    role: Role = Role.HYPOTHESIS


Step = Bind | Let | Require
Steps = tuple[Step, ...]


@dataclass(frozen=True)
class Statement:
    """For all `given`, there are `exists` such that `then`."""

    definitions: Environment
    given: Steps
    exists: Steps
    then: tuple[Line, ...]


@dataclass(frozen=True)
class Regions:
    """One statement in full, cut to its scope, and cut to the region that is sampled."""

    stated: Statement
    scoped: Statement
    sampled: Statement


@dataclass(frozen=True)
class Header:
    """The keys of a claim file that are not mathematics."""

    title: str = ""
    source: str = ""
    note: str = ""
    corrected_by: str = ""
    skip: str = ""
    expect: str = "holds"
    engines: tuple[str, ...] = ()
    scope: tuple[str, ...] = ()
    sample: tuple[str, ...] = ()


@dataclass(frozen=True)
class Claim:
    header: Header
    regions: Regions | None
    """None if the claim is skipped."""
    shown: tuple[Let, ...] = ()
    """The values to tabulate in the report, each under its heading."""
