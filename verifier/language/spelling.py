"""Mathematics as people type and paste it, rewritten in the grammar's own spelling."""

import re
import unicodedata
from collections.abc import Container

from verifier.errors import InputError

KEYWORDS = {"and", "or", "not", "implies", "iff", "in", "if", "else", "for"}
GREEK = {
    (name.capitalize() if case == "CAPITAL" else name).replace("amda", "ambda"): unicodedata.lookup(
        f"GREEK {case} LETTER {name}"
    )
    for name in (unicodedata.name(chr(point)).split()[-1].lower() for point in range(ord("α"), ord("ω") + 1))
    for case in ("SMALL", "CAPITAL")
}
_TWINS = GREEK | {letter: name for name, letter in GREEK.items()}

_SIGNS = str.maketrans(
    {"≥": ">=", "⩾": ">=", "≤": "<=", "⩽": "<=", "≠": "!=", "∈": " in ", "∉": " not in ", "∞": " inf ", "µ": "μ"}
    | dict.fromkeys("−–‐", "-")
    | dict.fromkeys("·⋅×∗", "*")
    | dict.fromkeys("\u200b\ufeff$", "")
    | dict(zip("₀₁₂₃₄₅₆₇₈₉ϑϕϵ", "0123456789θφε", strict=True))
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏᵐⁿᵖʳᵗ"
_LOWERED = str.maketrans(_RAISED, "0123456789+-()ijkmnprt")
_COMMANDS = {
    **{"cdot": "*", "times": "*", "ge": ">=", "geq": ">=", "le": "<=", "leq": "<=", "ne": "!=", "neq": "!="},
    **{"in": "in", "infty": "inf", "hline": "", "quad": "", "left": "", "right": "", "vartheta": "θ", "varphi": "φ"},
    **GREEK,
}
_STRING = re.compile(r"""("[^"\n]*"|'[^'\n]*')""")
_MATRIX = re.compile(
    r"(?:\\left\s*[\[(]\s*)?\\begin\{((?:b|p|small)?matrix|array)\}(?:\s*\{[lcr| ]*\})?"
    r"(.*?)\\end\{\1\}(?:\s*\\right\s*[\])])?",
    re.DOTALL,
)
_TOKEN = re.compile(r"(?P<space>\s*)(?:(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<name>[^\W\d]\w*)|[<>=!]=|\S)")


def plain_signs(text: str) -> str:
    """The changes that need no knowledge of names. Strings are left as they are."""
    pieces = _STRING.split(text.translate(str.maketrans("“”‘’", "\"\"''")))
    pieces[::2] = map(_plain_signs, pieces[::2])
    return "".join(pieces).strip()


def _plain_signs(text: str) -> str:
    if "\\" in text:
        text = _from_latex(text)
    text = re.sub(f"[{_RAISED}]+", lambda run: _power(run[0].translate(_LOWERED)), text)
    text = re.sub(r"\^\{([^{}]*)\}", lambda exponent: _power(exponent[1]), text)
    return re.sub(r"_\{(\w+)\}", r"_\1", text).translate(_SIGNS).replace("**", "^")


def _power(exponent: str) -> str:
    return f"^{exponent} " if exponent.isdigit() else f"^({exponent}) "


def _from_latex(text: str) -> str:
    def matrix(found: re.Match[str]) -> str:
        rows = (row.replace(r"\hline", "").strip() for row in re.split(r"\\\\(?:\[[^]]*\])?", found[2]))
        cells = [[cell.strip() for cell in row.split("&")] for row in rows if row]
        if not all(cell for row in cells for cell in row):
            raise InputError("this LaTeX matrix has an empty entry; write 0 there")
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in cells) + "]"

    def command(found: re.Match[str]) -> str:
        if found[1].endswith("dots"):
            raise InputError(f"`\\{found[1]}` leaves entries unsaid; write them all, or use `[... for ...]`")
        if found[1] not in _COMMANDS:
            raise InputError(f"the LaTeX command `\\{found[1]}` is not understood")
        return f" {_COMMANDS[found[1]]}" if found[1] in GREEK else f" {_COMMANDS[found[1]]} "

    return re.sub(r"\\([a-zA-Z]+)", command, re.sub(r"\\[,;!]", " ", _MATRIX.sub(matrix, text)))


def explicit(text: str, bound: Container[str]) -> str:
    """After `plain_signs`: `=` compares, factors side by side multiply, and α and alpha name the same thing."""
    pieces = _STRING.split(text)
    pieces[::2] = (_explicit(piece, bound) for piece in pieces[::2])
    return "".join(pieces)


def _explicit(text: str, bound: Container[str]) -> str:
    written: list[str] = []
    after_factor = after_number = in_divisor = False
    for token in _TOKEN.finditer(text):
        word = token[0].strip()
        is_name = bool(token["name"]) and word not in KEYWORDS
        if (after_factor and is_name) or (after_number and word == "("):
            if in_divisor:
                raise InputError(f"is `{word}` above or below the division before it? Write `*`, or add brackets")
            written.append("*")
        else:
            written.append(token["space"])
        resolved = _resolved(word, bound) if is_name else "==" if word == "=" else word
        if in_divisor and is_name and "*" in resolved:
            raise InputError(f"is all of `{word}` below the division? Add brackets")
        written.append(resolved)
        after_number = bool(token["number"])
        after_factor = after_number or is_name or word == ")"
        in_divisor = word in ("/", "%") or (in_divisor and (after_factor or word == "^") and word != ")")
    return "".join(written) + " " * text[-1:].isspace()


def _resolved(name: str, bound: Container[str]) -> str:
    if name in bound:
        return name
    if _TWINS.get(name, "") in bound:
        return _TWINS[name]
    first, rest = name[0], name[1:]
    if first in GREEK.values() and rest in bound and (factor := _resolved(first, bound)) in bound:
        return f"{factor}*{rest}"
    return name
