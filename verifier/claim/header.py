"""The keys of a claim file that need no parsing. Reports use them without loading the language."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Header:
    title: str = ""
    source: str = ""
    note: str = ""
    corrected_by: str = ""
    skip: str = ""
    expect: str = "holds"
    engines: tuple[str, ...] = ()
    scope: tuple[str, ...] = ()
    sample: tuple[str, ...] = ()
