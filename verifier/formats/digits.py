"""Whether a cell of several digits is one number, or entries run together."""

import re

from verifier.formats.entries import is_number
from verifier.formats.model import Found, Refusal, Row, quoted
from verifier.formats.setting import Setting

_WORD = re.compile(r"[-+*/^.]*[01]{2,}[-+*/^.01]*|[-+*/^.01]*[01]{2,}|0[xob]\w+")
"""A row with a slip that passes for arithmetic, or one packed into a number."""


def separated(found: Found, setting: Setting) -> list[Row]:
    rows, order = found.rows, setting.fields.largest_order
    if "digits" in setting.hints:
        return [_split(row) for row in rows]
    if "numbers" in setting.hints or not found.may_run_together:
        return rows
    cells = [cell for row in rows for cell in row.cells]
    is_column = all(len(row.cells) == 1 for row in rows)
    if not all(map(is_number, cells)):
        is_doubtful = is_column and any(map(_WORD.fullmatch, cells))
    elif max(map(len, cells), default=0) < 2:
        return rows
    elif is_column and min(map(len, cells)) > 1 and not "".join(cells).strip("01"):
        is_doubtful = bool(order) and all(
            cell[0] == "1" and len(cell) < 20 and int(cell) < (order or 0) for cell in cells
        )
        if not is_doubtful:
            return [_split(row) for row in rows]
    else:
        is_doubtful = _may_be_groups(rows, cells, is_column, order)
    if is_doubtful:
        line, cell = next((row.line, cell) for row in rows for cell in row.cells if re.search("[0-9][0-9xob]", cell))
        raise Refusal(
            line,
            f"is {quoted(cell)} one number, or digits run together? Put spaces between the entries, "
            f"or write {setting.call('digits')} or {setting.call('numbers')}",
        )
    return rows


def _may_be_groups(rows: list[Row], cells: list[str], is_column: bool, order: int | None) -> bool:
    widest, is_binary = max(map(len, cells)), not "".join(cells).strip("01")
    is_aligned = len({tuple(map(len, row.cells)) for row in rows}) == 1
    is_padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
    if order and widest <= len(str(order - 1)) and max(map(int, cells)) < order:
        # They are elements as they stand.
        return is_padded and len(set(map(len, cells))) > 1
    if is_padded:
        return True
    if order:
        # A spreadsheet drops the leading zeros of a word, so a column need not be aligned.
        return int(max("".join(cells))) < order and (is_aligned or is_column)
    return (is_aligned and (is_column or (is_binary and widest > 2))) or (is_column and is_binary)


def _split(row: Row) -> Row:
    for cell in row.cells:
        if not is_number(cell):
            raise Refusal(row.line, f"{quoted(cell)} is not made of digits, so it cannot be read a digit at a time")
    return Row(row.line, list("".join(row.cells)))
