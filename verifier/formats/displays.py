"""Tables as GAP, MATLAB, Octave, Julia, R and pandas show them on the screen."""

import re
from collections.abc import Sequence

from verifier.formats.delimited import cells_of
from verifier.formats.model import Found, Line, Refusal, Row, check_rectangular, quoted
from verifier.formats.setting import Setting
from verifier.formats.tables import from_grid
from verifier.formats.titles import declared, is_title

_COLUMNS = re.compile(r"\s*Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?\s*")
_R_COLUMNS = re.compile(r"(?:\s*\[,[0-9]{1,9}\])+\s*")
_R_ROW = re.compile(r"\s*\[([0-9]{1,9}),\](.*)")
_GAP_ROOT = re.compile(r"\s*z = (Z\([0-9^]+\))\s*")
_PANDAS_FOOTER = re.compile(r"\s*\[[0-9]+ rows x [0-9]+ columns\]\s*")
_ZEROS = (".", "⋅")


def read_blocks(lines: Sequence[Line], setting: Setting) -> Found | None:
    """A wide matrix, shown a few columns at a time."""
    starts = [place for place, line in enumerate(lines) if _columns(line)]
    if not starts:
        return None
    titles = lines[: starts[0]]
    for title in titles:
        if not is_title(title.text, setting):
            raise Refusal(title.number, f"cannot read {quoted(title.text)} above the columns; remove it")
    is_r = bool(_R_COLUMNS.fullmatch(lines[starts[0]].text))
    rows: list[Row] = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        heading, columns = lines[start], _columns(lines[start])
        block = [_row(line, number if is_r else None) for number, line in enumerate(lines[start + 1 : end], 1)]
        check_rectangular(block)
        before = len(rows[0].cells) if rows else 0
        if not block or list(columns) != list(range(before + 1, before + len(block[0].cells) + 1)):
            width = len(block[0].cells) if block else 0
            raise Refusal(heading.number, f"{width} columns follow, after {before}, which is not what this line says")
        if rows and len(block) != len(rows):
            raise Refusal(heading.number, f"this block has {len(block)} rows, but the first has {len(rows)}")
        rows = [Row(a.line, a.cells + b.cells) for a, b in zip(rows, block, strict=True)] if rows else block
    return declared(Found("R's display" if is_r else "MATLAB's display", rows, may_run_together=False), titles)


def _columns(line: Line) -> Sequence[int]:
    if named := _COLUMNS.fullmatch(line.text):
        return range(int(named[1]), min(int(named[2] or named[1]), int(named[1]) + len(line.text) * 1000) + 1)
    return [int(each) for each in re.findall("[0-9]+", line.text)] if _R_COLUMNS.fullmatch(line.text) else ()


def _row(line: Line, label: int | None) -> Row:
    if label is None:
        return Row(line.number, cells_of(line, " "))
    labelled = _R_ROW.fullmatch(line.text)
    if not labelled or int(labelled[1]) != label:
        raise Refusal(line.number, f"expected the row `[{label},]`; paste the whole of what R printed")
    return Row(line.number, cells_of(Line(line.number, labelled[2]), " "))


def read_dotted(lines: Sequence[Line], setting: Setting) -> Found | None:
    """GAP's `Display`, where a dot is zero and a first line may say what z is. Julia has a dot of its own."""
    root = _GAP_ROOT.fullmatch(lines[0].text)
    words = {word for line in lines for word in line.text.split()}
    if "." in words and "0" in words:
        return None
    if not root and (not words.intersection(_ZEROS) or re.search(r"[\[,;]", lines[-1].text)):
        return None

    def entry(cell: str) -> str:
        return "0" if cell in _ZEROS else re.sub(r"^z\b", root[1], cell) if root else cell

    grid = [Row(line.number, list(map(entry, cells_of(line, " ")))) for line in lines[bool(root) :]]
    return from_grid("Julia's display" if "⋅" in words else "GAP's Display", grid, setting)


def read_frame(lines: Sequence[Line], setting: Setting) -> Found | None:
    """A data frame that pandas ends with its shape."""
    if not _PANDAS_FOOTER.fullmatch(lines[-1].text):
        return None
    grid = [Row(line.number, cells_of(line, " ")) for line in lines[:-1]]
    return declared(from_grid("pandas' display", grid, setting), lines[-1:])
