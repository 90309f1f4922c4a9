"""Rows in brackets, one after another, as Magma and Sage print a matrix."""

import re
from collections.abc import Sequence

from verifier.formats.delimited import cells_of
from verifier.formats.model import Found, Line, Refusal, Row
from verifier.formats.setting import Setting
from verifier.formats.titles import declared, is_title

_NAME = re.compile(r"\s*(?:([^\W\d]\w*)\s*:?=\s*)?(?=[\[(⎡⎢⎣⎛⎜⎝])")
_BRACKETED = r"[\[⎡⎢⎣⎛⎜⎝]([^\[\];⎤⎥⎦⎞⎟⎠]*)[\]⎤⎥⎦⎞⎟⎠]"
_TUPLE = r"\(([^()\[\];\n]*[^-+*^ ][, ] *[^-+*^ ][^()\[\];\n]*)\)(?=,? *$)"
"""A whole line with several entries, and so not `(1 + D)`."""
_ROW = re.compile(rf"\s*(?:{_BRACKETED}|{_TUPLE})[,;]?", re.MULTILINE)
_SOURCE = re.compile(r"""\[\s*(?:["']|\([^()]*,)""")
"""A list of strings or of tuples."""
_COMMAND = re.compile(r"[A-Za-z][^\[\]{}]*;\s*")
"""What was typed to get the rows."""
_RULE = re.compile(r"[-+|]{3,}|\s*")
_MAGMA_WRAP = re.compile(r".{70,}(?:\n {4}\S.*)+")


def read(lines: Sequence[Line], setting: Setting) -> Found | None:
    start = 0
    while start < len(lines) and (_COMMAND.fullmatch(lines[start].text) or is_title(lines[start].text, setting)):
        start += 1
    end = len(lines)
    while end > start and not re.search(r"[\])⎦⎠][,;]?\s*$", lines[end - 1].text):
        if re.search("[(=]", lines[end - 1].text) or not is_title(lines[end - 1].text, setting):
            return None
        end -= 1
    body = lines[start:end]
    text = "\n".join(line.text.rstrip() for line in body)
    opening = _NAME.match(text)
    if not opening or _SOURCE.search(text):
        return None
    rows, position, place, contents = [], opening.end(), 0, []
    while row := _ROW.match(text, position):
        content = row[1] if row[1] is not None else row[2]
        place += text.count("\n", position, row.end() - len(row[0].lstrip()))
        contents.append((body[place].number, content))
        if not _RULE.fullmatch(content):
            cells = cells_of(Line(body[place].number, content.replace("\n", " ")))
            rows.append(Row(body[place].number, cells[:-1] if len(cells) > 1 and not cells[-1] else cells))
        position, place = row.end(), place + content.count("\n")
    # One pair of brackets round several lines is MATLAB's whole matrix, unless Magma wrapped it.
    is_source = len(contents) == 1 and (opening[1] or ("\n" in text and not _MAGMA_WRAP.fullmatch(text)))
    if position < len(text) or is_source:
        return None
    _refuse_two_matrices(contents)
    return declared(Found("printed rows", rows, opening[1] or ""), [*lines[:start], *lines[end:]])


def _refuse_two_matrices(contents: list[tuple[int, str]]) -> None:
    """These tools leave no line empty inside a matrix. Rows that are all spaced out are one matrix still."""
    ends = [line + content.count("\n") for line, content in contents]
    gaps = [line for (line, _), end in zip(contents[1:], ends, strict=False) if line > end + 1]
    if 0 < len(gaps) < len(contents) - 1:
        raise Refusal(
            gaps[0], "a second matrix seems to begin here; keep one in the file, with no gap between its rows"
        )
