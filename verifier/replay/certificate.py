"""A witness word with the matrix that it belongs to, as plain data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Certificate:
    """A row is its entries with spaces between. An entry is its coefficients, from D^0 up, with commas between.

    A coefficient is the integer whose base-p digits are the element's coefficients under `modulus`.
    """

    p: int
    modulus: str
    """One entry: the field's modulus over GF(p)."""
    word: str
    weight: int
    blocks: int | None
    """For a column distance, the number of blocks to which the word is cut."""
    generator: list[str] | None
    message: str | None
    checks: list[str] | None


@dataclass(frozen=True)
class Subject:
    """The code that a lower bound is about, written as in `Certificate`. Exactly one of the last three is set."""

    p: int
    modulus: str
    length: int
    blocks: int | None = None
    generator: list[str] | None = None
    checks: list[str] | None = None
    polynomial: str | None = None


def coefficients(rows: list[str]) -> list[list[list[int]]]:
    """Indexed by power of D, row and column."""
    if not any("," in row for row in rows):
        return [[list(map(int, row.split())) for row in rows]]
    entries = [[[int(c) for c in entry.split(",")] for entry in row.split()] for row in rows]
    span = max(len(entry) for row in entries for entry in row)
    return [[[entry[t] if t < len(entry) else 0 for entry in row] for row in entries] for t in range(span)]
