"""A grid of cells, less its titles, its headings and the labels of its rows."""

import re
from collections.abc import Sequence
from itertools import pairwise

from verifier.formats.entries import is_entry, is_number
from verifier.formats.model import Found, Line, Refusal, Row
from verifier.formats.setting import Setting
from verifier.formats.titles import declared, is_declaration, is_foreign, is_title

_LABEL = re.compile(r"[^\W\d][\w .:#'-]*(?:\(\w*\)|\[\w*\])?")
_INDEX = re.compile(r"(?i)index|idx|id|row|rows|no\.?|label|name|unnamed.*")
_RULE = re.compile(r":?[-=+─┼]{3,}:?")


def from_grid(kind: str, grid: Sequence[Row], setting: Setting, may_be_indented: bool = False) -> Found:
    """Empty columns on the left are missing entries, unless the table may be indented or has an empty row on top."""
    rows = _trimmed(grid, may_be_indented or not any(cell for row in grid[:1] for cell in row.cells))
    if not rows:
        return Found(kind, [])
    last = rows[-1].cells
    start = 0
    while (
        start < len(rows) and not _is_counting_header(rows[start:], setting) and _is_above(rows[start], last, setting)
    ):
        start += 1
    above, rows = rows[:start], rows[start:]
    found = Found(kind, rows)
    headings = next((row for row in reversed(above) if _is_headings(row.cells, len(last), setting)), None)
    if rows and (_is_counting_header(rows, setting) or (not headings and _has_header(found, setting))):
        headings = rows.pop(0)
    if len({len(row.cells) for row in rows}) != 1:
        return found
    has_notes = headings is not None and _has_notes(rows, headings.cells, setting)
    has_index = _has_index(found, headings, setting)
    if headings and not setting.says("header") and len(headings.cells) not in (len(last), len(last) - has_index):
        raise Refusal(headings.line, f"there are {len(headings.cells)} headings, but {len(last)} columns")
    found.rows = [Row(row.line, row.cells[has_index : len(last) - has_notes]) for row in rows]
    left_out = ["headings"] * bool(headings) + ["row labels"] * has_index + ["notes"] * has_notes
    found.format += f" with {' and '.join(left_out)}" * bool(left_out)
    if headings and _is_shuffled(headings.cells[has_index:]):
        found.remarks.append("the headings are out of order, and the columns were read as they stand")
    if parted := _parting(found.rows):
        found.remarks.append(f"the rows before and after line {parted} were read as one matrix")
    return declared(found, [Line(row.line, " ".join(row.cells)) for row in above])


def _trimmed(grid: Sequence[Row], has_margin: bool) -> list[Row]:
    """Without empty rows and rules, the empty cells that end a row, and the margin."""
    rows = []
    for line, cells in grid:
        end = max((place + 1 for place, cell in enumerate(cells) if cell), default=0)
        if not all(_RULE.fullmatch(cell) for cell in cells if cell) and set(cells[:end]) != {"-"}:
            rows.append(Row(line, cells[:end]))
    margin = min((next(place for place, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [Row(row.line, row.cells[margin:]) for row in rows] if has_margin else rows


def _is_above(row: Row, last: list[str], setting: Setting) -> bool:
    cells = row.cells
    if is_declaration(" ".join(cells)):
        return True
    if _is_headings(cells, len(last), setting):
        return len(last) > 1 or is_title(cells[0], setting, last)
    is_varied = len(set(cells)) == len(cells) and not any(re.search("[-+*^]", cell) for cell in cells)
    is_prose = len(cells) != len(last) or is_varied or any(" " in cell for cell in cells)
    has_entry = len(cells) == len(last) and any(is_entry(cell, setting) for cell in cells)
    return is_prose and not has_entry and is_title(" ".join(cells), setting, last)


def _is_headings(cells: list[str], width: int, setting: Setting) -> bool:
    """Distinct labels, one for each column. A row of unknown names that repeat or are multiplied is a slip."""
    labels = cells[1:] if not cells[0] else cells
    if len(cells) != width and not (len(cells) == width - 1 and _is_series(cells)):
        return len(cells) > width > 1 and _is_series(cells)
    if len(set(labels)) < len(labels) or not all(map(_LABEL.fullmatch, labels)):
        return False
    foreign = sum(is_foreign(label, setting) for label in labels)
    return 2 * foreign > len(labels) or (foreign > 0 and len(labels) > 2 and _is_series(labels))


def _is_series(labels: Sequence[str]) -> bool:
    """Such as c1, c2, c3, or a, b, c."""
    stems = {re.sub(r"[0-9]+$", "", label) for label in labels}
    if len(stems) == 1 and not stems & {"", *labels}:
        return _counts([label.removeprefix(*stems) for label in labels])
    is_letters = all(len(label) == 1 and label.isalpha() for label in labels)
    return is_letters and len(labels) > 1 and all(ord(b) == ord(a) + 1 for a, b in pairwise(labels))


def _is_shuffled(labels: Sequence[str]) -> bool:
    """Such as c3, c1, c2."""
    is_numbered = all(label[-1:].isdigit() for label in labels)
    return is_numbered and not _is_series(labels) and _is_series(sorted(labels, key=lambda each: (len(each), each)))


def _counts(cells: Sequence[str]) -> bool:
    """From 0 or from 1."""
    return any(cells == [str(first + place) for place in range(len(cells))] for first in (0, 1))


def _is_counting_header(rows: Sequence[Row], setting: Setting) -> bool:
    """Numbers over the columns, shown to be headings by the corner that they leave for the labels of the rows."""
    cells, below = rows[0].cells, rows[1:]
    if not below or setting.says("header") is False:
        return False
    labels = [row.cells[0] for row in below]
    if len(cells) == len(below[0].cells) - 1:
        return len(cells) > 2 and _counts(cells) and _counts(labels) and labels[0] == cells[0]
    is_corner = not cells[0] or (len(cells[0]) > 1 and _LABEL.fullmatch(cells[0]) and is_foreign(cells[0], setting))
    is_telling = len(cells) > 3 or (not cells[0] and labels[0] == "0" and _counts(labels))
    fits = len(cells) == len(below[0].cells) and len(set(labels)) == len(labels)
    return bool(is_corner and is_telling) and fits and _counts(cells[1:])


def _has_header(found: Found, setting: Setting) -> bool:
    first, *others = found.rows
    if (said := setting.says("header")) is not None:
        return said
    if others and _gives_the_shape(first.cells, others, setting):
        advice = f"write {setting.call('header')} to leave it out, or {setting.call('no header')} if it is data"
        if len(first.cells) == 3:
            advice = (
                f"begin the file with its `%%MatrixMarket` line, or write {setting.call('no header')} if it is data"
            )
        raise Refusal(first.line, f"this line seems to give the shape; {advice}")
    if others and len(first.cells) == len(others[0].cells):
        _doubt("header", "row", first, [cell for row in others for cell in row.cells], found, setting)
    return False


def _gives_the_shape(cells: list[str], rows: Sequence[Row], setting: Setting) -> bool:
    """As two numbers, or as the three above a list of places. Not if they could be a row like the others."""
    sizes, width = _small_numbers(cells), len(rows[0].cells)
    order = setting.fields.largest_order
    if not sizes or (len(sizes) == width and (order is None or max(sizes) < order)):
        return False
    if len(sizes) == 3 == width and sizes[2] == len(rows):
        places = (_small_numbers(row.cells[:2]) for row in rows)
        return all(len(place) == 2 and 0 < place[0] <= sizes[0] and 0 < place[1] <= sizes[1] for place in places)
    return sizes in ([len(rows), width], [width, len(rows)])


def _small_numbers(cells: Sequence[str]) -> list[int]:
    """Empty unless they all are."""
    return list(map(int, cells)) if all(is_number(cell) and len(cell) < 20 for cell in cells) else []


def _has_index(found: Found, headings: Row | None, setting: Setting) -> bool:
    rows = found.rows
    labels = [row.cells[0] for row in rows]
    if (said := setting.says("index")) is not None or len(rows[0].cells) < 2:
        return bool(said)
    are_words = all(_LABEL.fullmatch(label) and is_foreign(label, setting) for label in labels)
    if headings and len(set(labels)) == len(labels):
        corner = headings.cells[0]
        is_short = len(headings.cells) < len(rows[0].cells) and not _gives_the_shape(headings.cells, rows, setting)
        if not corner or (is_short and (are_words or _counts(labels))):
            return True
        if are_words or (_INDEX.fullmatch(corner) and _counts(labels)):
            return True
    if are_words and len(labels) > 1 and _is_series(labels) and labels[0][-1].isdigit():
        return True
    _doubt("index", "column", Row(rows[0].line, labels), [c for row in rows for c in row.cells[1:]], found, setting)
    return False


def _has_notes(rows: Sequence[Row], headings: list[str], setting: Setting) -> bool:
    """A last column of words, whose heading is not one of the series c1, c2, c3."""
    is_apart = len(headings) == len(rows[0].cells) > 2 and _is_series(headings[:-1]) and not _is_series(headings)
    notes = [headings[-1], *(row.cells[-1] for row in rows)]
    return is_apart and all(len(note) > 2 and _LABEL.fullmatch(note) and is_foreign(note, setting) for note in notes)


def _doubt(word: str, part: str, counted: Row, others: list[str], found: Found, setting: Setting) -> None:
    """A row or column that counts up is data while its numbers could be entries like the others."""
    cells = counted.cells
    if len(cells) < 2 + (part == "row") or not _counts(cells):
        return
    largest = max((int(cell) for cell in others if is_number(cell) and len(cell) < 20), default=0)
    choice = f"write {setting.call(word)} if it only numbers the rest, or {setting.call(f'no {word}')}"
    counting = f"the first {part} counts from {cells[0]} to {cells[-1]}"
    if int(cells[-1]) > max(largest, (setting.fields.largest_order or 4) - 1):
        raise Refusal(counted.line, f"{counting}, which no other entry reaches; {choice} if it is data")
    if len(cells) > 2:
        found.remarks.append(f"{counting}, and was read as data; {choice} to confirm that")


def _parting(rows: Sequence[Row]) -> int | None:
    """The line at which blocks of several rows are parted, as two matrices of one width would be."""
    gaps = [place for place, (a, b) in enumerate(pairwise(rows), 1) if b.line > a.line + 1]
    sizes = [b - a for a, b in pairwise([0, *gaps, len(rows)])]
    return rows[gaps[0]].line - 1 if gaps and min(sizes) > 1 else None
