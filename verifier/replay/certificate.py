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
