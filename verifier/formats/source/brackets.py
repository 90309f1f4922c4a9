"""What the items in a pair of square brackets make: a list, a list of rows, or MATLAB's blocks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from verifier.errors import InputError
from verifier.formats.entries import is_number
from verifier.formats.model import Row
from verifier.formats.source import values
from verifier.formats.source.dialects import JULIA, LISTS, Dialect
from verifier.formats.source.values import Array, Scalar, Value


class Item(NamedTuple):
    value: Value
    line: int
    separator: str
    """All that stands between it and the item before: a comma, a semicolon, a new line, or just a space."""
    is_literal: bool


def assembled(items: Sequence[Item], dialect: Dialect, is_nested: bool) -> Array:
    separators = {item.separator for item in items[1:]}
    has_semicolon = any(";" in each for each in separators)
    if all(isinstance(item.value, Scalar) for item in items):
        has_commas = any("," in each for each in separators)
        is_vector = dialect is JULIA and has_commas
        may_break = (dialect.has_blocks or dialect is LISTS or not has_commas) and not is_nested and not is_vector
        breaks_lines = has_semicolon or may_break
        groups = _lines(items) if breaks_lines else [items]
        scalars = [[item.value for item in group if isinstance(item.value, Scalar)] for group in groups]
        rows = [
            Row(group[0].line, [each.text for each in row]) for group, row in zip(groups, scalars, strict=True) if row
        ]
        ring = next((each.ring for row in scalars for each in row if each.ring), None)
        is_flat = len(rows) == 1 and (is_vector or dialect is not JULIA)
        return Array(rows, is_flat, is_list=True, ring=ring)
    if all(isinstance(item.value, str) and is_number(item.value) for item in items):
        if is_nested:
            return Array([Row(items[0].line, [str(item.value) for item in items])], is_flat=True, is_list=True)
        return Array([Row(item.line, list(str(item.value))) for item in items])
    if all(isinstance(item.value, Array) and item.value.is_flat for item in items) and _are_rows(items, dialect):
        matrix = values.stacked([values.array(item.value) for item in items])
        return Array(matrix.rows, is_list=True, ring=matrix.ring)
    if not dialect.has_blocks:
        raise InputError("this is not a list of rows of entries; write each row in brackets, with commas between")
    return values.stacked([values.side_by_side([block(item, dialect) for item in line]) for line in _lines(items)])


def _lines(items: Sequence[Item]) -> list[Sequence[Item]]:
    starts = [place for place, item in enumerate(items) if not place or set(item.separator) & {";", "\n"}]
    return [items[start:end] for start, end in pairwise([*starts, len(items)])]


def _are_rows(items: Sequence[Item], dialect: Dialect) -> bool:
    """`[[1, 0], [0, 1]]` is two rows to everyone but MATLAB, where nobody writes it for one."""
    separators = {item.separator for item in items[1:]}
    is_literal = all(item.is_literal for item in items)
    if all("," in each and ";" not in each for each in separators):
        if is_literal or dialect is JULIA or not (dialect.has_blocks or dialect is LISTS):
            return True
        if dialect is not LISTS:
            return False
    elif all(set(each) & {";", "\n"} for each in separators):
        return dialect is not JULIA
    elif dialect is LISTS and is_literal and not any("," in each for each in separators):
        return True
    elif dialect is JULIA or not is_literal or any(set(each) & {";", "\n"} for each in separators):
        return False
    raise InputError("these lists could be rows, or parts of one row; write the entries as `[1 0; 0 1]`")


def block(item: Item, dialect: Dialect) -> Array:
    """In Julia a list with commas is a column."""
    if isinstance(item.value, Scalar):
        return Array([Row(item.line, [item.value.text])], ring=item.value.ring)
    matrix = values.array(item.value)
    return values.transposed(matrix) if matrix.is_flat and dialect is JULIA else matrix
