"""Text with no mark of its format: a table, what a tool printed, source code, or a transcript of both."""

import re
from collections.abc import Sequence
from itertools import groupby

from verifier.formats import delimited, displays, latex, printed
from verifier.formats.comments import uncommented
from verifier.formats.entries import is_entry
from verifier.formats.model import Found, Line, Refusal
from verifier.formats.setting import Setting
from verifier.formats.source import program

_PROMPT = re.compile(r"(?:sage:|gap>|julia>|octave:\d+>|>>>?|>|In ?\[\d+\]:=?)(?: |$)")
_CONTINUATION = re.compile(r"(?: *\.\.\.\.?:|\.\.\.)(?: |$)")
_ANSWER = re.compile(r"^Out ?\[\d+\](?://\w+)?[:=]", re.MULTILINE)
_LABEL = re.compile(r"^[ \t]*[#%/]+ *(?:[A-Z]_?\w? *[:=]?|.*\b[Mm]atrix\b.*) *$", re.MULTILINE)
_LAYOUTS = (latex.read, displays.read_blocks, displays.read_frame, displays.read_dotted, printed.read)
_OPENING = re.compile(r"(?<![\^_])[\[{]|(?:=|<-)\s*[\w.]*\(|^\s*\(\s*\(|\bc\(", re.MULTILINE)


def read(text: str, setting: Setting) -> list[Found]:
    lines = _ANSWER.sub("", text).split("\n")
    if not any(map(_PROMPT.match, lines)):
        return _read_part(text, 1, setting)
    typed = _typed(lines)
    found = program.read("\n".join(line or "" for line in typed), 1, setting)
    for is_typed, run in groupby(enumerate(lines), key=lambda pair: typed[pair[0]] is not None):
        numbers, answer = zip(*run, strict=True)
        if not is_typed and re.search(r"\d[\s,].*\d", " ".join(answer)):
            found += _read_part("\n".join(answer), numbers[0] + 1, setting)
    return found


def _typed(lines: Sequence[str]) -> list[str | None]:
    """What follows each prompt, with the lines that finish it; None for what the tool answered."""
    typed: list[str | None] = []
    depth = 0
    for line in lines:
        prompt = _PROMPT.match(line) or (typed and typed[-1] is not None and _CONTINUATION.match(line))
        typed.append(line[prompt.end() :] if prompt else line if depth > 0 else None)
        depth += sum((c in "[({") - (c in "])}") for c in typed[-1] or "")
    return typed


def _read_part(text: str, first_line: int, setting: Setting) -> list[Found]:
    lines = uncommented(text, first_line=first_line)
    if not lines:
        return []
    for layout in _LAYOUTS:
        if found := layout(lines, setting):
            return [_undivided(found, text, first_line)]
    if _ends_in_a_table(lines[-1], setting) or not _OPENING.search("\n".join(line.text for line in lines)):
        return [_undivided(delimited.read(lines, setting), text, first_line)]
    return program.read(text, first_line, setting)


def _undivided(found: Found, text: str, first_line: int) -> Found:
    """A comment between the rows must not be the name of a second matrix."""
    for label in _LABEL.finditer(text):
        line = first_line + text.count("\n", 0, label.start())
        if found.rows and found.rows[0].line < line < found.rows[-1].line:
            raise Refusal(line, "a second matrix seems to begin here; keep one in the file, or remove this comment")
    return found


def _ends_in_a_table(last: Line, setting: Setting) -> bool:
    if re.search(r"(?<![\^_])\{|[\[\]=]|\}\s*;?$|\)\s*;", last.text) or last.text.count("(") != last.text.count(")"):
        return False
    cells = [cell for cell in delimited.cells_of(last) if cell]
    return 2 * sum(is_entry(cell, setting) for cell in cells) >= len(cells)
