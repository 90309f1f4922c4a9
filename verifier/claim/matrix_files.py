"""Matrices in files beside a claim: CSV, whitespace, GAP, Magma and MATLAB."""

import csv
import re
from collections.abc import Container
from pathlib import Path

from verifier.claim.document import read_text
from verifier.claim.files import MATRIX_CALL, inside
from verifier.errors import InputError
from verifier.language.parser import parse
from verifier.language.spelling import explicit, plain_signs

Rows = list[list[str]]

_COMMENT = re.compile(r"^\s*(?:#|%|//).*|\s(?:#|%\s|//\s).*|/\*.*?\*/", re.MULTILINE)
_FAILED_CELL = re.compile(r"#(?:N/A\b|[A-Z][A-Z/0]+[!?])")
"""What a spreadsheet writes for a failed formula. It must not pass for a comment, which would lose a row."""
_FLAT = re.compile(r",\s*(?:(\d{1,9})\s*,\s*)?(\d{1,9})\s*(?:,|\)\s*!)\s*\[([^[\]]*)\]")
"""Magma's `Matrix(F, k, n, [...])` and `KMatrixSpace(F, k, n)![...]`."""
_GAP_ROOT = re.compile(r"\bZ\(\s*(\d{1,9})\s*(?:\^\s*(\d{1,2})\s*)?\)")


def with_matrices(text: str, folder: Path | None, bound: Container[str]) -> str:
    """The line with each `read_matrix("name")` replaced by the rows, so that a report holds the whole statement."""

    def rows_of(call: re.Match[str]) -> str:
        name = call[2]
        try:
            if folder is None:
                raise InputError("there is no folder to read from")
            rows = _checked(_rows(read_text(inside(folder, name)), bound), bound)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"

    return MATRIX_CALL.sub(rows_of, text)


def _rows(text: str, bound: Container[str]) -> Rows:
    if failed := _FAILED_CELL.search(text):
        raise InputError(f"it holds the spreadsheet error `{failed[0]}`")
    text = _from_gap(_COMMENT.sub("", re.sub(r"\\\n|\.\.\.[ \t]*\n", "", text)))
    if flat := _FLAT.search(text):
        entries, columns = _cells(flat[3].replace("\n", " ")), int(flat[2])
        if not columns or len(entries) % columns or (flat[1] and int(flat[1]) * columns != len(entries)):
            raise InputError(f"its {len(entries)} entries do not fill the stated shape")
        return [entries[i : i + columns] for i in range(0, len(entries), columns)]
    # A title may have brackets of its own, as in "a [7, 4] code", but does not end with them.
    opening = re.search(r"(?:^|=|\(|,)\s*\[(?![^\]\n]*\] *\w)", text, re.MULTILINE)
    lists = re.findall(r"\[([^[\]]*)\]", text[opening.start() :]) if opening else []
    if lists:
        is_nested = re.search(r"\[\s*\[", text)
        lines = [each.replace("\n", " ") for each in lists] if is_nested else re.split(r"[;\n]", "\n".join(lists))
        return [cells for line in lines if (cells := _cells(line))]
    rows = [cells for line in _after_titles(text.splitlines(), bound) if (cells := _cells(line))]
    return _split_digits(rows) if rows and all(len(row) == 1 and len(row[0]) > 1 for row in rows) else rows


def _cells(line: str) -> list[str]:
    separator = next((mark for mark in ";\t," if mark in line), None)
    if separator is None:
        # A sign with a space on one side only starts an entry, as in MATLAB.
        return [cell.strip('"') for cell in re.sub(r"\s+([-+*^])\s+", r"\1", line).split()]
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _after_titles(lines: list[str], bound: Container[str]) -> list[str]:
    """A title or a row of headings has words that the claim does not know, and is not shaped like the last row."""
    width = next((len(cells) for line in reversed(lines) if (cells := _cells(line))), 0)
    for start, line in enumerate(lines):
        cells = _cells(line)
        words = re.findall(r"[^\W\d]\w*\b(?!\()", line)
        is_foreign = any(explicit(word, bound).split("*")[0] not in bound for word in words)
        if cells and not (is_foreign and (len(cells) != width or not any(cell.isdigit() for cell in cells))):
            return lines[start:]
    return []


def _split_digits(rows: Rows) -> Rows:
    if any(row[0].strip("01") for row in rows):
        raise InputError("is each line one number, or digits run together? Put spaces between the entries")
    return [list(row[0]) for row in rows]


def _from_gap(text: str) -> str:
    """GAP's Z(q) is the root of the Conway polynomial, and Z of a subfield is a power of it."""

    def order(found: re.Match[str]) -> int:
        return int(found[1]) ** int(found[2] or 1)  # type: ignore[no-any-return]

    largest = max(map(order, _GAP_ROOT.finditer(text)), default=0)

    def power(found: re.Match[str]) -> str:
        if order(found) < 2 or (largest - 1) % (order(found) - 1):
            raise InputError(f"{found[0]} does not lie in GF({largest})")
        return f"(primitive_element(GF({largest}))^{(largest - 1) // (order(found) - 1)})"

    return _GAP_ROOT.sub(power, text)


def _checked(rows: Rows, bound: Container[str]) -> Rows:
    if not rows:
        raise InputError("it holds no matrix")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {number} has {len(row)} entries, but row 1 has {len(rows[0])}")
        for cell in (cell for cell in row if not cell.isdigit() or not cell.isascii()):
            try:
                parse(explicit(plain_signs(cell), bound))
            except InputError:
                raise InputError(f"cannot read the entry `{cell[:40]}` in row {number}") from None
    return rows
