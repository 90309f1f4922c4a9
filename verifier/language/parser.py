"""Text to syntax tree."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from verifier.errors import InputError, TooLarge
from verifier.language import ambiguity, syntax
from verifier.language.numbers import normalised
from verifier.language.spelling import KEYWORDS, with_stars
from verifier.language.syntax import Node

MAX_DEPTH = 100
MAX_DIGITS = 4000
CONSTANTS = {"inf": math.inf, "true": True, "false": False}
RESERVED = {*CONSTANTS, *KEYWORDS}

_HINTS = {
    "=": "write `==` to compare",
    "!": "write `not`, or `!=`",
    "&": "write `and`",
    "|": "write `or`",
}


class Span(str):
    """A node's text, which knows where it starts in its line."""

    start: int

    def __new__(cls, line: str, start: int = 0, end: int | None = None) -> "Span":
        span = super().__new__(cls, line[start:end])
        span.start = start
        return span


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="expression", parser="lalr", lexer="basic", propagate_positions=True)


@lru_cache(maxsize=4096)
def parse(spelled: str) -> Node:
    text = with_stars(spelled)
    try:
        tree = _parser().parse(spelled)
    except UnexpectedCharacters as error:
        raise _syntax_error(text, error.char, error.pos_in_stream or 0) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise InputError("the expression ends too soon: a value or a closing bracket is missing") from None
        raise _syntax_error(text, error.token, error.token.start_pos or 0) from None
    built: dict[int, Any] = {}
    for part in tree.iter_subtrees():
        children = [built.get(id(child), child) for child in part.children]
        source = "" if part.meta.empty else Span(text, part.meta.start_pos, part.meta.end_pos)
        built[id(part)] = node = _BUILDERS[part.data](source, *children)
        if isinstance(node, Node) and node.depth > MAX_DEPTH:
            raise TooLarge(f"an expression may be nested at most {MAX_DEPTH} deep")
    root: Node = built[id(tree)]
    return root


def _syntax_error(text: str, found: str, position: int) -> InputError:
    before = text[:position].rstrip()
    hint = _HINTS.get(str(found))
    if hint is None and (found[0].isalnum() or found == "(") and found not in RESERVED and before[-1:].isalnum():
        hint = "an operator such as `*` may be missing"
    place = f"after `{before[-30:]}`" if before else "at the start"
    return InputError(f"unexpected `{found}` {place}" + (f"; {hint}" if hint else ""))


def _number(text: str, digits: Token) -> Node:
    if len(digits) > MAX_DIGITS:
        raise TooLarge(f"a number may be written with at most {MAX_DIGITS} digits")
    return syntax.Constant(text, int(digits, 0) if digits[1:2].isalpha() else normalised(Fraction(digits)))


def _long_row(text: str, row: Token) -> Node:
    return syntax.ListOf(text, tuple(map(_integer, row[1:-1].split(", "))))


@lru_cache(maxsize=4096)
def _integer(text: str) -> Node:
    return syntax.Constant(text, int(text))


def _name(text: str, name: Token) -> Node:
    return syntax.Constant(text, CONSTANTS[name]) if name in CONSTANTS else syntax.Name(text, str(name))


def _pairs(parts: tuple[Any, ...]) -> tuple[tuple[str, Node], ...]:
    return tuple(zip(map(str, parts[::2]), parts[1::2], strict=True))


def _arithmetic(text: str, first: Node, *rest: Any) -> Node:
    return syntax.Arithmetic(text, first, _pairs(rest))


def _product(text: Span, first: Node, *rest: Any) -> Node:
    def is_bracketed(op: Token) -> bool:
        return text.startswith("(", (op.end_pos or 0) - text.start)

    parts = [(str(op), operand, is_bracketed(op)) for op, operand in zip(rest[::2], rest[1::2], strict=True)]
    return syntax.Arithmetic(text, first, ambiguity.factors(first, parts))


def _index(text: str, target: Node, *indices: Node) -> Node:
    ambiguity.check_index(text, target, indices)
    return syntax.Index(text, target, indices)


def _list(text: str, items: syntax.ListOf) -> Node:
    ambiguity.check_items(text, items.items)
    return syntax.ListOf(text, items.items)


def _set(text: str, members: Node) -> Node:
    ambiguity.check_items(text, members.items if isinstance(members, syntax.ListOf) else ())
    return syntax.SetOf(text, members)


def _sign(text: str, sign: Token, operand: Node) -> Node:
    factor = syntax.Constant(str(sign), -1 if sign == "-" else 1)
    return syntax.Arithmetic(text, factor, (("*", operand),))


def _aggregate(text: str, name: Token, over: syntax.Comprehension) -> Node:
    if name in ("all", "any"):
        return syntax.Quantifier(text, name == "all", over)
    return syntax.Call(text, str(name), (over,))


def _loop(_: str, variable: Token, members: Node) -> tuple[str, Node]:
    if variable in RESERVED:
        raise InputError(f"`{variable}` is reserved and cannot be a variable")
    return str(variable), members


_BUILDERS: dict[str, Callable[..., Any]] = {
    "conditional": lambda text, yes, condition, no: syntax.Conditional(text, condition, yes, no),
    "equivalence": syntax.Iff,
    "implication": lambda text, a, b: syntax.Junction(text, False, (syntax.Not(f"not ({a.text})", a), b)),
    "disjunction": lambda text, *operands: syntax.Junction(text, False, operands),
    "conjunction": lambda text, *operands: syntax.Junction(text, True, operands),
    "not_": syntax.Not,
    "comparison": lambda text, first, *rest: syntax.Comparison(text, first, _pairs(rest)),
    "relation": lambda _, *words: " ".join(words),
    "range_": syntax.Range,
    "sum": _arithmetic,
    "product": _product,
    "sign": _sign,
    "power": lambda text, base, exponent: _arithmetic(text, base, "^", exponent),
    "index": _index,
    "substitution": syntax.Substitution,
    "number": _number,
    "string": lambda text, quoted: syntax.Constant(text, quoted[1:-1]),
    "name": _name,
    "call": lambda text, name, arguments: syntax.Call(text, str(name), arguments.items),
    "aggregate": _aggregate,
    "items": lambda text, *items: syntax.ListOf(text, items),
    "list_": _list,
    "long_row": _long_row,
    "set_": _set,
    "comprehension": lambda text, body, *clauses: syntax.Comprehension(text, body, clauses),
    "loop": _loop,
    "filter": lambda _, condition: (None, condition),
}
