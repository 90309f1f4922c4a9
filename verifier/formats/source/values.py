"""What an expression in a source file can stand for, and the ways of putting matrices together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from verifier.errors import InputError
from verifier.formats.model import Ring, Row, check_rectangular, check_size

_RING_NAME = re.compile(r"[EFKPR][a-z]?\d*|k|GF_?\d+|ZZ|QQ|Integers|Rationals|(?i:field|u?int\d*|bool|float\d*)")


@dataclass(frozen=True)
class Scalar:
    """An entry, left as text for the language to read."""

    text: str
    ring: Ring | None = None
    is_one: bool = False

    @property
    def integer(self) -> int | None:
        power = re.fullmatch(r"\(?(-?)([0-9]{1,30})L?(?:(?:\^|\*\*)([0-9]{1,2}))?\)?", self.text)
        return (-1 if power[1] else 1) * int(power[2]) ** int(power[3] or 1) if power else None

    @property
    def enclosed(self) -> str:
        return self.text if re.fullmatch(r"\w+(?:\([^()]*\))?", self.text) else f"({self.text})"


@dataclass(frozen=True)
class Array:
    rows: list[Row]
    is_flat: bool = False
    """A list of entries, which only its use makes a row, a column or a whole matrix."""
    is_list: bool = False
    """As it was written in brackets, and not yet made a matrix."""
    ring: Ring | None = None

    @property
    def cells(self) -> list[str]:
        return [cell for row in self.rows for cell in row.cells]

    @property
    def shape(self) -> tuple[int, int]:
        check_rectangular(self.rows)
        return len(self.rows), len(self.rows[0].cells) if self.rows else 0


@dataclass(frozen=True)
class Domain:
    """A ring, or with a `shape` the matrices over it. `ring` is None for the integers and the like."""

    ring: Ring | None = None
    is_polynomials: bool = False
    shape: tuple[int, int] | None = None


@dataclass(frozen=True)
class Unknown:
    """The value of an expression that was not understood."""

    line: int


Value = Scalar | Array | Domain | Unknown | str


def integer(value: Value) -> int:
    if not isinstance(value, Scalar) or (number := value.integer) is None:
        raise InputError("a size or an order is not a plain number here")
    return number


def names_a_ring(value: Value) -> bool:
    """Also by a name that the file leaves to its language, or to the claim."""
    return isinstance(value, Domain) or (isinstance(value, Scalar) and bool(_RING_NAME.fullmatch(value.text)))


def array(value: Value) -> Array:
    if not isinstance(value, Array):
        raise InputError("expected a list or a matrix")
    return value


def over(matrix: Array, ring: Ring | None) -> Array:
    """The ring that says more is kept."""
    is_kept = ring is None or (matrix.ring and matrix.ring.modulus is not None and matrix.ring.order == ring.order)
    return replace(matrix, is_list=False, ring=matrix.ring if is_kept else ring)


def shaped(matrix: Array, height: int | None, width: int | None, by_column: bool = False) -> Array:
    """A flat list is cut into rows; a matrix must have the shape already. One size may be left open."""
    count = len(matrix.cells)
    if not matrix.is_flat:
        actual = matrix.shape
        if (height or actual[0], width or actual[1]) != actual or 0 in (height, width):
            wanted = " by ".join("any" if size is None else str(size) for size in (height, width))
            raise InputError(f"it declares {wanted}, but holds {actual[0]} by {actual[1]}")
        return matrix
    height = count // max(1, width or 1) if height is None else height
    width = count // max(1, height) if width is None else width
    if height * width != count or min(height, width) < 1:
        raise InputError(f"its {count} entries do not fill the stated shape")
    line, cells = matrix.rows[0]
    parts = (cells[row::height] if by_column else cells[row * width : (row + 1) * width] for row in range(height))
    return Array([Row(line, part) for part in parts], ring=matrix.ring)


def flattened(matrix: Array, by_column: bool = False) -> Array:
    cells = (transposed(matrix) if by_column and not matrix.is_flat else matrix).cells
    return Array([Row(matrix.rows[0].line if matrix.rows else 0, cells)], is_flat=True, ring=matrix.ring)


def transposed(matrix: Array) -> Array:
    check_rectangular(matrix.rows)
    columns = zip(*(row.cells for row in matrix.rows), strict=True)
    return Array([Row(matrix.rows[0].line, list(column)) for column in columns], ring=matrix.ring)


def stacked(parts: Sequence[Array]) -> Array:
    matrix = Array([row for part in parts for row in part.rows], ring=next((p.ring for p in parts if p.ring), None))
    if matrix.rows:
        check_size(matrix.rows[0].line, len(matrix.rows), max(1, len(matrix.rows[0].cells)))
    return matrix


def side_by_side(parts: Sequence[Array]) -> Array:
    if len({part.shape[0] for part in parts}) > 1:
        raise InputError("blocks side by side have different numbers of rows")
    return transposed(stacked([transposed(part) for part in parts]))


def filled(line: int, height: int, width: int, diagonal: str, rest: str) -> Array:
    check_size(line, height, width)
    return Array([Row(line, [diagonal if i == j else rest for j in range(width)]) for i in range(height)])


def counted(line: int, first: int, last: int) -> Array:
    """R's `3:4`, which counts down if it must."""
    step = 1 if first <= last else -1
    check_size(line, 1, abs(last - first) + 1)
    return Array([Row(line, list(map(str, range(first, last + step, step))))], is_flat=True)


def scaled(matrix: Array, factor: Scalar) -> Array:
    """A factor of one only says what the field is, as in GAP's `One(GF(2))*M`."""
    if not factor.is_one:
        rows = [
            Row(line, [f"{factor.enclosed}*{Scalar(cell).enclosed}" for cell in cells]) for line, cells in matrix.rows
        ]
        matrix = replace(matrix, rows=rows)
    return over(matrix, factor.ring)


def reduced(matrix: Array, modulus: int) -> Array:
    if modulus < 1:
        raise InputError("a modulus must be positive")
    rows = [Row(line, [str(integer(Scalar(cell)) % modulus) for cell in cells]) for line, cells in matrix.rows]
    return replace(matrix, rows=rows)
