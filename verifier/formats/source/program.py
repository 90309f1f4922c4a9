"""The statements of a source file, and the matrices that they leave."""

import re
from collections.abc import Sequence

from verifier.errors import InputError
from verifier.formats.comments import uncommented
from verifier.formats.model import Found, Line, Refusal, quoted
from verifier.formats.setting import Setting
from verifier.formats.source.dialects import LISTS, Dialect, dialect_of
from verifier.formats.source.expressions import Expression
from verifier.formats.source.scope import Scope
from verifier.formats.source.tokens import Token, statements
from verifier.formats.source.values import Array, Domain, Unknown, Value
from verifier.formats.titles import declared, is_title

_TARGET = re.compile(
    r"(?:(?:const|local|self \.) )?([^\W\d]\w*) (?:(?:\. )?< (\w+) >=? |: (?:list|List|np|NDArray)[\w \[\].]* )?"
    r"(?:(?::=|=|<-) )?"
)
_CONTROL = re.compile(r"(?:if|for|while|repeat|switch|try|else|elif|elseif|case|do|until)")
_SENTENCE = re.compile(r"(?:(?!(?:in|do|then)\b)\w+[.,]? ){3,}\w+[.:]?")
_QUERY = re.compile(
    r"(?i).*(?:distance|weight|dimension|length|rank|size|shape|radius|redundancy|nrows|ncols|numberof).*"
    r"|print\w*|fprintf|disp\w*|show|view|save\w*|\w*write\w*|is_?\w+|len|return|time|end|function|def"
)
"""Functions and commands that look at a matrix, and neither change it nor make another."""
_ADVICE = "write the matrix out in full, and make other statements comments"


def read(text: str, first_line: int, setting: Setting) -> list[Found]:
    dialect = dialect_of("\n".join(line.text for line in uncommented(text, first_line=first_line)), setting.suffix)
    program = _Program(setting, dialect)
    for statement in statements(uncommented(text, dialect.comment, first_line)):
        program.read(statement)
    return program.matrices()


class _Program:
    def __init__(self, setting: Setting, dialect: Dialect) -> None:
        self._setting = setting
        self._dialect = dialect
        self._scope = Scope(setting)
        self._found: list[Found] = []
        self._titles: list[Line] = []
        self._control: Token | None = None

    def matrices(self) -> list[Found]:
        return [declared(each, self._titles) for each in self._found]

    def read(self, tokens: list[Token]) -> None:
        name, symbol, expression = _assignment(tokens)
        if not name and _CONTROL.fullmatch(tokens[0].text) and not _SENTENCE.fullmatch(_text(tokens)):
            self._control = self._control or tokens[0]
            if not self._found and not _holds_entries(tokens):
                return
        try:
            value = Expression(expression, self._scope, self._dialect).value()
            if name:
                self._assign(name, symbol, value, expression)
            elif isinstance(value, Array):
                self._keep("", value, expression)
            elif not isinstance(value, Domain):
                raise Refusal(tokens[0].line, f"{quoted(_text(tokens))} stands outside the matrix")
        except InputError as error:
            if not self._may_pass_over(tokens, name):
                line = error.line if isinstance(error, Refusal) else tokens[0].line
                raise Refusal(line, str(error) if ";" in str(error) else f"{error}; {_ADVICE}") from None
            self._titles += [] if name else [Line(tokens[0].line, _text(tokens))]
            self._scope.names |= dict.fromkeys(filter(None, (name, symbol)), Unknown(tokens[0].line))

    def _assign(self, name: str, symbol: str, value: Value, expression: list[Token]) -> None:
        if symbol and not isinstance(value, Domain):
            raise InputError(f"`{name}` is not a field that is understood")
        if isinstance(value, Array):
            self._keep(name, value, expression)
        elif isinstance(self._scope.names.get(name), Array):
            raise InputError(f"`{name}` is given another value")
        self._scope.assign(name, value)
        if isinstance(value, Domain) and symbol:
            self._scope.assign(symbol, self._scope.generator(value))

    def _keep(self, name: str, matrix: Array, expression: list[Token]) -> None:
        """A matrix takes the place of the single rows that it is built from, and of its own earlier value."""
        if self._control:
            raise Refusal(self._control.line, f"`{self._control.text}` may or may not reach the matrix; {_ADVICE}")
        used = {token.text for token in expression if token.kind == "name"}
        # From one row to another, or to a column, either could be the matrix that is meant.
        is_assembled = len(matrix.rows) > 1 and len(matrix.rows[0].cells) > 1

        def is_replaced(earlier: Found) -> bool:
            is_part = is_assembled and len(earlier.rows) == 1 and earlier.name != self._setting.chosen
            return earlier.name in used and (earlier.name == name or is_part)

        kind = "nested lists" if self._dialect is LISTS else f"{self._dialect.name} source"
        made = Found(kind, matrix.rows, name, matrix.ring, _may_run_together(matrix), statement_line=expression[0].line)
        self._found = [*(each for each in self._found if not is_replaced(each)), made]

    def _may_pass_over(self, tokens: list[Token], target: str) -> bool:
        """Whether a statement that was not understood surely leaves the wanted matrix alone, and holds no other."""
        chosen, names = self._setting.chosen, self._scope.names
        watched = {name for name, value in names.items() if isinstance(value, Array) and chosen in (None, name)}
        words = [token.text for token in tokens if token.kind == "name"]
        if target in watched or (target and target == chosen):
            return False
        if not target and self._assigns_within(tokens):
            return False
        if chosen and target:
            return True
        if watched.intersection(words):
            others = [word for word in words[bool(target) :] if word not in names and word not in ("np", "linalg")]
            return bool(others) and all(map(_QUERY.fullmatch, others)) and not _holds_entries(tokens)
        if _holds_entries(tokens):
            return not target and "=" not in _text(tokens) and is_title(_text(tokens), self._setting)
        is_code = bool(target) or (tokens[0].kind == "name" and (len(tokens) == 1 or tokens[1].text in "(."))
        return is_code or tokens[0].kind == "string" or is_title(_text(tokens), self._setting)

    def _assigns_within(self, tokens: list[Token]) -> bool:
        """As in `G(1, 2) = 0`, `a *= 2`, or a loop's body: some name that the file has defined may change."""
        marks = [place for place, token in enumerate(tokens) if re.fullmatch(r"[-+*/%^:]?=|<-|~", token.text)]
        is_command = _QUERY.fullmatch(tokens[0].text)
        return (
            bool(marks) and not is_command and any(token.text in self._scope.names for token in tokens[: marks[-1] + 2])
        )


def _assignment(tokens: list[Token]) -> tuple[str, str, list[Token]]:
    """The name that is assigned, the generator that is named with it, and the expression."""
    target = _TARGET.match("".join(f"{token.text} " for token in tokens[:14]))
    if not target or not re.search("[=-] $", target[0]) or len(target[0].split()) == len(tokens):
        return "", "", tokens
    return target[1], target[2] or "", tokens[len(target[0].split()) :]


def _text(tokens: Sequence[Token]) -> str:
    return "".join(" " * bool(token.gap) + token.text for token in tokens).strip()


def _holds_entries(tokens: Sequence[Token]) -> bool:
    return bool(re.search(r"[\[{]\s*[^\]}\s]|\bc\(|\d\s*[, ]\s*\d+\s*[, ]\s*\d|[\"']\d+[\s,;]", _text(tokens)))


def _may_run_together(matrix: Array) -> bool:
    """In source code a number is a number, unless it is all of its row or begins with a zero."""
    return all(len(row.cells) == 1 for row in matrix.rows) or any(re.match("0[0-9]", cell) for cell in matrix.cells)
