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
_STRAY = re.compile("[\udc80-\udcff]")
_FENCED = re.compile(r"\A(\s*)(```+|~~~+)[\w+ -]*(\n(?:.*\n)?)[ \t]*\2\s*\Z", re.DOTALL)


def decode(content: bytes) -> str:
    """With what copying adds taken out: unusual spaces, and a Markdown fence round it all. Lines keep their numbers."""
    text = re.sub(r"\r+\n?", "\n", _characters(content)).translate(_SPACES)
    return _FENCED.sub(r"\1\3", text)


def is_code_page(content: bytes) -> bool:
    """Whether it is taken for Windows-1252, which is only the likeliest of the code pages."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    return not _marked(content) and strays > 0 and 2 * strays >= sum(not each.isascii() for each in text)


def _marked(content: bytes) -> str | None:
    unmarked = ("utf-16-be" if content[0] == 0 else "utf-16-le") if b"\0" in content[:2] else None
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), unmarked)


def _characters(content: bytes) -> str:
    """What a byte-order mark says; or UTF-8, in which a few stray bytes are Windows-1252; or all Windows-1252."""
    try:
        if encoding := _marked(content) or ("cp1252" if is_code_page(content) else None):
            return content.decode(encoding)
        text = content.decode("utf-8-sig", "surrogateescape")
        return _STRAY.sub(lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252"), text)
    except UnicodeDecodeError:
        raise InputError("cannot tell the file's encoding; save it as UTF-8") from None
