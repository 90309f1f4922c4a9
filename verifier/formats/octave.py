"""What Octave's `save` writes as text. The name, type and shape are in comments that must not be passed over."""

import re

from verifier.formats.model import Found, Line, Refusal, Row, check_size
from verifier.formats.setting import Setting

_KEY = re.compile(r"[#%] (name|type|rows|columns|ndims): (.*)")
_DENSE = re.compile(r"(?:global )?(?:bool |float |u?int\d+ )?matrix")


def recognises(text: str, setting: Setting) -> bool:
    return bool(re.search(r"(?m)^[#%] name: .*\n[#%] type: (?:.*matrix|scalar)", text))


def read(text: str, setting: Setting) -> list[Found]:
    variables: list[tuple[dict[str, Line], list[Row]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if key := _KEY.fullmatch(line.strip()):
            variables += [({}, [])] if key[1] == "name" or not variables else []
            variables[-1][0][key[1]] = Line(number, key[2])
        elif line.strip() and line.lstrip()[0] not in "#%":
            if not variables:
                raise Refusal(number, "expected `# name:` before any data")
            variables[-1][1].append(Row(number, line.split()))
    wanted = [each for each in variables if setting.chosen in (None, each[0].get("name", Line(0, "")).text)]
    return [_matrix(*each) for each in wanted or variables if each[0].get("type", Line(0, "")).text != "scalar"]


def _matrix(keys: dict[str, Line], rows: list[Row]) -> Found:
    start = min(keys.values()).number
    name, kind, height, width = (keys.get(key, Line(start, "")) for key in ("name", "type", "rows", "columns"))
    if not _DENSE.fullmatch(kind.text):
        raise Refusal(kind.number, f"the type `{kind.text}` is not read; save `full(double({name.text}))`")
    sizes = rows.pop(0) if "ndims" in keys and rows else Row(height.number, [height.text, width.text])
    if not re.fullmatch("[0-9]{1,9} [0-9]{1,9}", " ".join(sizes.cells)):
        raise Refusal(sizes.line, "expected the numbers of rows and columns")
    shape = int(sizes.cells[0]), int(sizes.cells[1])
    check_size(sizes.line, *shape)
    if "ndims" in keys:
        cells = [cell for row in rows for cell in row.cells]
        if len(cells) != shape[0] * shape[1]:
            raise Refusal(sizes.line, f"its {len(cells)} entries do not fill the stated shape")
        rows = [Row(sizes.line, cells[row :: shape[0]]) for row in range(shape[0])]
    return Found("Octave's save", rows, name.text, may_run_together=False, shape=(sizes.line, shape))
