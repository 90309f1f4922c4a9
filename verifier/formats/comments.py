"""A text as numbered lines, less its comments."""

import re

from verifier.formats.entries import FAILED_CELL
from verifier.formats.model import Line, Refusal

_BLOCKS = {"/*": "*/", "(*": "*)", "#=": "=#", '"""': '"""'}
_OPENING = r"(?P<block>/\*|\(\*|^[ \t]*#=(?!=)|\"\"\")|(?P<matlab>^[ \t]*[%#]\{[ \t]*$)|(?P<string>\"[^\"\n]*\")"
_MATLAB_MARK = re.compile(r"^[ \t]*[%#]([{}])[ \t]*$", re.MULTILINE)
ANY_LANGUAGE = r"^[ \t]*(?:#|%|//)|(?<=\s)(?:#|%\s|//\s)|(?<=[;\]])[ \t]*(?:#|%|//)"
"""Where a comment begins. Between two values, `%` and `//` with no space after them are operators."""


def uncommented(text: str, line_comment: str = ANY_LANGUAGE, first_line: int = 1) -> list[Line]:
    """A line that ends in a backslash is joined to the next, as GAP and Magma wrap long ones."""
    pattern = re.compile(rf"{_OPENING}|(?:{line_comment}).*", re.MULTILINE)
    kept, position = [], 0
    while found := pattern.search(text, position):
        end = _end_of_block(text, found) if found["block"] or found["matlab"] else found.end()
        if end < 0:
            line = first_line + text.count("\n", 0, found.start())
            raise Refusal(line, f"the comment that begins with `{found[0].strip()}` never ends; close it")
        # A failed formula must not pass for a comment, which would lose a row.
        is_data = found["string"] or FAILED_CELL.match(found[0].lstrip()) or re.match(r"\s*#+[,;\t]\S", found[0])
        kept += [
            text[position : found.start()],
            found[0] if is_data else " " + "\n" * text.count("\n", found.start(), end),
        ]
        position = end
    lines: list[Line] = []
    for number, line_text in enumerate("".join([*kept, text[position:]]).split("\n"), first_line):
        if lines and re.search(r"(?<!\\)\\$", lines[-1].text[-2:]):
            lines[-1] = Line(lines[-1].number, lines[-1].text[:-1] + line_text)
        else:
            lines.append(Line(number, line_text))
    return [line for line in lines if line.text.strip()]


def _end_of_block(text: str, opening: re.Match[str]) -> int:
    if opening["block"]:
        closing = _BLOCKS[opening["block"].strip()]
        place = text.find(closing, opening.end())
        if place < 0 and closing == "=#":
            # Outside Julia, this is an ordinary comment.
            return len(text) if (end := text.find("\n", opening.end())) < 0 else end
        return place + len(closing) if place >= 0 else -1
    depth = 0
    for mark in _MATLAB_MARK.finditer(text, opening.start()):
        depth += 1 if mark[1] == "{" else -1
        if not depth:
            return mark.end()
    return -1
