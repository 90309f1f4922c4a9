"""Whether a cell of several digits is one number, or entries run together."""

from verifier.formats.entries import is_number
from verifier.formats.model import Found, Refusal, Row, quoted
from verifier.formats.setting import Setting


def separated(found: Found, setting: Setting) -> list[Row]:
    rows = found.rows
    long = next(((row, cell) for row in rows for cell in row.cells if len(cell) > 1 and is_number(cell)), None)
    if "digits" in setting.hints:
        return [_split(row) for row in rows]
    if long is None or "numbers" in setting.hints or not found.may_run_together:
        return rows
    cells = [cell for row in rows for cell in row.cells]
    if not all(map(is_number, cells)):
        return rows
    is_column = all(len(row.cells) == 1 for row in rows)
    is_binary = not "".join(cells).strip("01")
    if is_column and is_binary and min(map(len, cells)) > 1:
        return [_split(row) for row in rows]
    if _may_be_groups(rows, cells, is_column, is_binary, setting.fields.largest_order):
        raise Refusal(
            long[0].line,
            f"is {quoted(long[1])} one number, or digits run together? Put spaces between the entries, "
            f"or write {setting.call('digits')} or {setting.call('numbers')}",
        )
    return rows


def _may_be_groups(rows: list[Row], cells: list[str], is_column: bool, is_binary: bool, order: int | None) -> bool:
    widest = max(map(len, cells))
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
