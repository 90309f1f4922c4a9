"""From the bytes of a text file to its text."""

import codecs
import re

from verifier.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SPACES = dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " ")
_FENCED = re.compile(r"\A(\s*)(```+|~~~+)[\w+ -]*(\n(?:.*\n)?)[ \t]*\2\s*\Z", re.DOTALL)


def decode(content: bytes) -> str:
    """With what copying adds taken out: unusual spaces, and a Markdown fence round it all. Lines keep their numbers."""
    text = re.sub(r"\r+\n?", "\n", _characters(content)).translate(_SPACES)
    return _FENCED.sub(r"\1\3", text)


def _characters(content: bytes) -> str:
    """UTF-8, or what a byte-order mark says, or else Windows-1252."""
    marked = [encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if content.startswith(mark)]
    if not marked and b"\0" in content[:2]:
        marked = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    try:
        return content.decode(marked[0] if marked else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    try:
        if not marked:
            return content.decode("cp1252")
    except UnicodeDecodeError:
        pass
    raise InputError(f"cannot tell the encoding of line {line}; save the file as UTF-8")
