"""What a reader is given, and what it finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from verifier.errors import InputError
from verifier.language.values import check_items


class Refusal(InputError):
    """`line` is 0 where the cause lies in no one line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class Line(NamedTuple):
    number: int
    text: str


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Ring:
    """What a file says that its entries lie in."""

    order: int
    is_field: bool = True
    modulus: str | None = None
    """Where the meaning of the entries depends on it. Empty for the Conway polynomial."""

    def __str__(self) -> str:
        return f"GF({self.order})" if self.is_field else f"Z/{self.order}"


@dataclass
class Found:
    """One matrix of a file, with its entries as they are written there."""

    format: str
    rows: list[Row]
    name: str = ""
    ring: Ring | None = None
    may_run_together: bool = True
    """Whether a cell of several digits could be several entries."""
    shape: tuple[int, tuple[int, int]] | None = None
    """The line that declares a shape, and that shape."""
    remarks: list[str] = field(default_factory=list)
    statement_line: int = 0
    """In source code, where the matrix is made. Its rows may have been written elsewhere."""


def of_integers(kind: str, rows: Sequence[Sequence[int]], ring: Ring | None = None) -> Found:
    """For a format in which an entry can only be one number."""
    return Found(kind, [Row(0, list(map(str, row))) for row in rows], ring=ring, may_run_together=False)


def check_size(line: int, rows: int, columns: int) -> None:
    """Before a declared shape is filled in."""
    if rows < 1 or columns < 1:
        raise Refusal(line, f"it holds no matrix: the shape is {rows} by {columns}")
    try:
        check_items(rows * columns)
    except InputError as error:
        raise Refusal(line, f"the shape is {rows:,} by {columns:,}, but {error}") from None


def check_rectangular(rows: Sequence[Row]) -> None:
    for number, row in enumerate(rows, 1):
        if len(row.cells) != len(rows[0].cells):
            sizes = f"row {number} has {len(row.cells)} entries, but row 1 has {len(rows[0].cells)}"
            raise Refusal(row.line, f"{sizes}; write every entry, and make any other line a comment with `#`")


def quoted(text: str) -> str:
    return f"`{text.strip()[:40]}{'…' * (len(text.strip()) > 40)}`"
