"""Matrix Market files, read by SciPy after a check of each line: it passes over what follows a number."""

import io
import re
from decimal import Decimal

from verifier.algebra.field import prime_power
from verifier.formats.model import Found, Line, Refusal, Ring, check_size, of_integers, quoted
from verifier.formats.setting import Setting

_BANNER = re.compile(
    r"%%MatrixMarket matrix (coordinate|array) (integer|unsigned-integer|real|double|pattern) "
    r"(general|symmetric|skew-symmetric)",
    re.IGNORECASE,
)
_FIELD = re.compile(r"%+\s*Field:\s*(?:GF\(([0-9]{1,9})\)\s*$)?")
_PLACE, _INTEGER, _REAL = r"[0-9]{1,9}", r"-?[0-9]{1,15}", r"-?[0-9]+\.?[0-9]*(?:[eE][+-]?[0-9]{1,3})?"


def recognises(text: str, setting: Setting) -> bool:
    is_bannered = re.search(r"(?im)^\W*%MatrixMarket|\A.*\bmatrix (?:coordinate|array) \w+ \S+$", text)
    return bool(is_bannered) or setting.suffix in ("mtx", "mm")


def read(text: str, setting: Setting) -> list[Found]:
    lines = [Line(number, " ".join(line.split())) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    banner = _BANNER.fullmatch(lines[0].text) if lines else None
    if not banner:
        example = "`%%MatrixMarket matrix coordinate integer general`"
        raise Refusal(lines[0].number if lines else 1, f"expected a first line such as {example}, with real entries")
    layout, kind, symmetry = (word.lower() for word in banner.groups())
    body = [line for line in lines if not line.text.startswith("%")]
    if not body:
        raise Refusal(lines[-1].number, "it holds no matrix: the line with the shape is missing")
    is_sparse = layout == "coordinate"
    sizes = _words(body[0], [_PLACE] * (2 + is_sparse), "rows, columns" + " and entries" * is_sparse)
    rows, columns = int(sizes[0]), int(sizes[1])
    check_size(body[0].number, rows, columns)
    if symmetry != "general" and rows != columns:
        raise Refusal(body[0].number, f"a {symmetry} matrix must be square")
    triangle = {"symmetric": rows * (rows + 1) // 2, "skew-symmetric": rows * (rows - 1) // 2}
    count = int(sizes[2]) if is_sparse else triangle.get(symmetry, rows * columns)
    if len(body) - 1 != count:
        raise Refusal(body[0].number, f"it declares {count} entries, but {len(body) - 1} follow; it may be cut short")
    _check_entries(body[1:], is_sparse, kind, symmetry)
    return [of_integers("Matrix Market", _dense(lines[0], body), _field(lines))]


def _words(line: Line, patterns: list[str], meaning: str) -> list[str]:
    if not re.fullmatch(" ".join(patterns), line.text):
        raise Refusal(line.number, f"expected {meaning}, not {quoted(line.text)}")
    return line.text.split()


def _check_entries(lines: list[Line], is_sparse: bool, kind: str, symmetry: str) -> None:
    value = [] if kind == "pattern" else [_INTEGER if "integer" in kind else _REAL]
    meaning = " and ".join(["a row and a column"] * is_sparse + ["a whole number"] * len(value))
    seen = set()
    for line in lines:
        words = _words(line, [_PLACE] * 2 * is_sparse + value, meaning)
        number = Decimal(words[-1])
        if number != number.to_integral_value() or abs(number) >= 1 << 53:
            raise Refusal(line.number, f"{quoted(words[-1])} is not exactly a whole number; save integers")
        if is_sparse:
            place = [int(word) for word in words[:2]]
            key = tuple(place if symmetry == "general" else sorted(place))
            if key in seen:
                raise Refusal(line.number, f"row {place[0]}, column {place[1]} is given twice; give it once")
            seen.add(key)


def _dense(banner: Line, body: list[Line]) -> list[list[int]]:
    from scipy.io import mmread

    try:
        matrix = mmread(io.StringIO("".join(f"{line.text}\n" for line in (banner, *body))))
    except (ValueError, OverflowError) as error:
        place = re.match(r"Line (\d+): (.*)", str(error))
        line = [banner, *body][min(int(place[1]) - 1, len(body))].number if place else banner.number
        raise Refusal(
            line, f"{place[2] if place else error}".rstrip(".").lower() + "; check it against the shape"
        ) from None
    return (matrix.toarray() if hasattr(matrix, "toarray") else matrix).astype("int64").tolist()  # type: ignore[no-any-return]


def _field(lines: list[Line]) -> Ring | None:
    """QDistRnd's comment. Over an extension field its entries are exponents, which are not read."""
    for line in lines:
        if named := _FIELD.match(line.text):
            if not named[1] or (prime_power(int(named[1])) or (0, 0))[1] != 1:
                raise Refusal(
                    line.number, "over this field the entries are exponents; write them as powers, in a CSV file"
                )
            return Ring(int(named[1]))
    return None
