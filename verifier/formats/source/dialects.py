"""Whose source a text is, as far as that changes what it means."""

import re
from dataclasses import dataclass

from verifier.formats.comments import ANY_LANGUAGE


@dataclass(frozen=True)
class Dialect:
    name: str
    marks: str
    suffixes: tuple[str, ...] = ()
    comment: str = ANY_LANGUAGE
    has_blocks: bool = False
    """Whether brackets join their parts side by side, and a new line in them begins a new row."""
    scales_lists: bool = True
    """In Python, a number times a list repeats the list."""


_HASH = r"#|^[ \t]*(?:%|//)"
MATHEMATICA = Dialect("Mathematica", r"\{\s*\{", ("wl", "wls"), r"^[ \t]*(?:#|%|//)")
JULIA = Dialect("Julia", r"^using |\b[hv]cat\(|\b(?:Int|UInt|Bool|Float)\d*\[", ("jl",), _HASH, has_blocks=True)
R = Dialect("R", r"\w\s*<-|\bc\(", ("r",), _HASH)
MAGMA = Dialect(
    "Magma",
    r"[KR]MatrixSpace|MatrixAlgebra|LinearCode\s*<|>\s*:=|\$\.1|:=[^;]*\b(?:Matrix|Transpose)\("
    r"|^\s*Matrix\([^;=]*\);",
    ("magma", "mag", "mgm"),
    r"//|^[ \t]*[#%]|(?<=\s)[#%]\s",
)
GAP = Dialect("GAP", r":=|\bZ\(\s*\d|\bOne\(|ZmodpZObj|MatCode\(", ("g", "gap"), _HASH)
GALOIS = Dialect("galois", r"\bgalois\b|\bGF\w*\(\s*\[", (), _HASH, scales_lists=False)
NUMPY = Dialect("NumPy", r"\b(?:np|numpy)\.|\barray\(", (), _HASH, scales_lists=False)
SAGE = Dialect(
    "Sage", r"\bmatrix\((?![^\]]*;)|^\w+ *= *[\w.(]*\bMatrix(?:Space)?\(|\.<", ("sage", "py"), _HASH, scales_lists=False
)
SAGE_OR_MAGMA = Dialect("Sage or Magma", r"\bMatrix(?:Space)?\(", scales_lists=False)
MATLAB = Dialect(
    "MATLAB",
    r";|\b(?:eye|gf|ones|zeros)\(|\]\.?'|,[^\[\]]*\] +\[",
    ("m",),
    r"[%#]|^[ \t]*//|(?<=\s)//\s",
    has_blocks=True,
)
LISTS = Dialect("lists", "", scales_lists=False)

_IN_ORDER = (MATHEMATICA, JULIA, R, MAGMA, GAP, GALOIS, NUMPY, SAGE, SAGE_OR_MAGMA, MATLAB, LISTS)


def dialect_of(code: str, suffix: str) -> Dialect:
    """`code` is without its comments. `.m` is shared by three languages, so marks come before suffixes."""
    marked = next(each for each in _IN_ORDER if re.search(each.marks, code, re.MULTILINE))
    named = next((each for each in _IN_ORDER if suffix in each.suffixes), None)
    if marked is SAGE_OR_MAGMA and named is MATLAB:
        return MAGMA
    return named if named and (marked in (LISTS, MATLAB, SAGE_OR_MAGMA) or named is JULIA) else marked
