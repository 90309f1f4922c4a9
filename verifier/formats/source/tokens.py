"""Source text as statements of tokens."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier.formats.model import Line, Refusal

_TOKEN = re.compile(
    r"(\s*)(?:(?P<number>0x[0-9a-fA-F]+|[0-9]+(?:\.(?!\.)[0-9]*)?(?:[eE][+-]?[0-9]+)?(?:L\b)?)"
    r"|(?P<name>(?:\$|[^\W\d]\w*)\.1\b|[⁺⁻⁽⁾]*[^\W\d][\w⁺⁻⁽⁾]*)"
    r"""|(?P<string>"[^"]*"|(?<![\w\])}'.])'[^']*')"""
    r"|(?P<mark>:=|<-|\*\*|\.\*|\.'|\.\.\.?|//|[-+*/%^=<>!]=|\S))"
)
CLOSING = {"(": ")", "[": "]", "{": "}"}
_EXPECTS_MORE = {"=", ":=", "<-", "*", "+", "!", "|", "<"}
_CONTINUES = {"*", ">", "!", "//"}


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    gap: str
    """What parts it from the token before: nothing, a space or a new line."""


def statements(lines: Sequence[Line]) -> Iterator[list[Token]]:
    statement: list[Token] = []
    opened: list[Token] = []
    for token in _tokens(lines):
        if statement and not opened and (token.text == ";" or _begins_another(token, statement)):
            yield statement
            statement = []
        if token.text in CLOSING:
            opened.append(token)
        elif token.text in CLOSING.values() and (not opened or CLOSING[opened.pop().text] != token.text):
            raise Refusal(token.line, f"this `{token.text}` closes no bracket of its kind; match the brackets")
        if opened or token.text != ";":
            statement.append(token)
    if opened:
        raise Refusal(opened[-1].line, f"this `{opened[-1].text}` is never closed; the file may have been cut short")
    if statement:
        yield statement


def _begins_another(token: Token, statement: list[Token]) -> bool:
    last = statement[-1].text
    is_in_angles = last == "," and any(each.text == "<" for each in statement[:8])
    return token.gap == "\n" and last not in _EXPECTS_MORE and token.text not in _CONTINUES and not is_in_angles


def _tokens(lines: Sequence[Line]) -> Iterator[Token]:
    """MATLAB's `...` after something else carries a line on. Alone, it is NumPy's sign of rows left out."""
    gap = "\n"
    for number, text in lines:
        text = text.replace("−", "-").rstrip()
        carries_on = re.search(r"\.\.\.(?: *[A-Za-z][\w ]*)?$", text[1:]) if text.strip(" .") else None
        for token in _TOKEN.finditer(text[: carries_on.start() + 1] if carries_on else text):
            assert token.lastgroup
            yield Token(token.lastgroup, token[token.lastgroup], number, gap or " " * bool(token[1]))
            gap = ""
        gap = " " if carries_on else "\n"
