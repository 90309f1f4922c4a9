"""Lines of words around a matrix, and what they declare about it."""

import re
from collections.abc import Sequence
from itertools import groupby

from verifier.formats.entries import is_entry
from verifier.formats.model import Found, Line, Refusal, Ring
from verifier.formats.setting import Setting

_PARAMETERS = re.compile(r"\[ ?([0-9]{1,9}) ?, ?([0-9]{1,9}) ?(?:, ?[0-9.]+ ?)?\](?=.*[^\W\d]{3})")
_TRAILING_PARAMETERS = re.compile(r"(?<=[^\W\d]{2})[:,]? \[ ?[0-9]+ ?, ?[0-9]+ ?(?:, ?[0-9]+ ?)?\]")
_LIST = re.compile(r"[\[{]\s*[-\d][^\]}]*[\s,;][-\d]|\[\s*\[|\{\s*\{")
_NAMING = re.compile(r"\s*(?:[A-Za-z]{2,} )*[^\W\d][\w']*(?:\(\w\))?\s*:?[=:][\s,;]*")
_SHAPE = re.compile(
    r"^\s*(?:\w+ ?[=:] ?|(?:\w+ is )?(?:an?|the) )?"
    r"([0-9]{1,9}) ?[×x] ?([0-9]{1,9})(?:\s*$| (?:\w+ ){0,2}\w*(?:matrix|array)| \w+\(::| Sparse)"
    r"|\[([0-9]{1,9}) rows x ([0-9]{1,9}) columns\]",
    re.IGNORECASE,
)
_FIELD = re.compile(
    r"(?:over |= )(?:GF\(|Finite Field (?:in \w+ )?of size )([0-9]{1,9})(?:\^([0-9]{1,2}))?\b"
    r"(?:.*Primitive polynomial = ([\w^+]+))?"
)
_UNREAD = {
    r"Sparse \(rows|\bsparse \w+ matrix$": "a sparse matrix is shown as a list of places; write out `full(G)`",
    r"(?i)\btransposed?\b(?!\(::)": "this line speaks of a transpose; remove it, and use `transpose` in the claim",
}


def is_declaration(text: str) -> bool:
    """Of the name, the shape or the field, as a tool prints it above a matrix."""
    return bool(_NAMING.fullmatch(text) or _SHAPE.match(text) or re.match(r"\s*\w+ = GF\([0-9^]+\) array\.", text))


def is_title(text: str, setting: Setting, data: Sequence[str] = ("0",) * 4) -> bool:
    """Whether a line is words, and not a row like `data` with a slip or a label in it."""
    if is_declaration(text):
        return True
    text = _TRAILING_PARAMETERS.sub(" ", _PARAMETERS.sub(" ", text))
    if _LIST.search(text) or text.count("[") != text.count("]") or text.count("{") != text.count("}"):
        return False
    cells = re.findall(r"[^\s,;|\"]+", text)
    entries = [is_entry(cell, setting) for cell in cells]
    longest_run = max((len(list(run)) for is_run, run in groupby(entries) if is_run), default=0)
    if longest_run >= max(2, len(data) / 2) or (len(data) == 1 and re.search(f"[0-9]{{{max(3, len(data[0]))}}}", text)):
        return False
    if any(is_foreign(word, setting) for word in re.findall(r"[^\W\d_]{3,}", text)):
        return not (2 * sum(entries) > len(cells) and sum(entries) >= len(data) - 1)
    # With no word of its own it can still be a name, or settings such as `n=7 k=4`.
    is_settings = re.fullmatch(r"(?:\s*[^\W\d]\w* ?= ?\w*[\s,;]*)+", text)
    return bool(is_settings or (len(cells) == 1 and not entries[0] and re.fullmatch(r"[^\W\d]+_?\d?:?", cells[0])))


def is_foreign(word: str, setting: Setting) -> bool:
    return not is_entry(word, setting) and not any(len(name) > 2 and word.startswith(name) for name in setting.bound)


def declared(found: Found, titles: Sequence[Line]) -> Found:
    """With the shape and the field that the titles give."""
    for number, text in titles:
        for pattern, cause in _UNREAD.items():
            if re.search(pattern, text.strip()):
                raise Refusal(number, cause)
        if shape := _SHAPE.search(text):
            found.shape = number, (int(shape[1] or shape[3]), int(shape[2] or shape[4]))
        if field := _FIELD.search(text):
            found.ring = Ring(int(field[1]) ** int(field[2] or 1), modulus=field[3])
        code = _PARAMETERS.match(text.strip())
        if code and re.search(r"Code over", text) and any("Generator matrix:" in each.text for each in titles):
            found.shape = number, (int(code[2]), int(code[1]))
        elif code and found.rows and len(found.rows[-1].cells) > 1:
            n, k, shape_read = int(code[1]), int(code[2]), (len(found.rows), len(found.rows[-1].cells))
            if shape_read not in ((k, n), (n - k, n)):
                found.remarks.append(
                    f"the title gives [{n}, {k}], and the matrix has the shape of neither G nor H for that"
                )
    return found
