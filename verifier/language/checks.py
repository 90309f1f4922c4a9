"""What can be found wrong with an expression before it is evaluated."""

from collections.abc import Mapping, Set

from verifier.errors import InputError, nearest
from verifier.language import syntax
from verifier.language.evaluator import Definition
from verifier.language.parser import CONSTANTS
from verifier.language.syntax import Node
from verifier.language.vocabulary import BUILTINS

Bound = Mapping[str, Definition | None]
"""The names in scope: None for a variable."""

_NEVER_STATEMENTS = (syntax.Arithmetic, syntax.Range, syntax.ListOf, syntax.SetOf, syntax.Comprehension)


def _parameters(name: str, bound: Bound) -> tuple[str, ...] | None:
    definition = bound.get(name)
    return definition.parameters if definition else None


def check_names(node: Node, bound: Bound, symbols: Set[str] = frozenset()) -> None:
    """Every name is known, and every call has the right number of arguments.

    `symbols` name indeterminates and generators, after which a bracket may be meant as a factor.
    """
    if isinstance(node, syntax.Comprehension):
        for variable, clause in node.clauses:
            check_names(clause, bound, symbols)
            bound = {**bound, variable: None} if variable else bound
        check_names(node.body, bound, symbols)
        return
    if isinstance(node, syntax.Name):
        _check_value(node.name, bound)
    elif isinstance(node, syntax.Call):
        if node.name in symbols and node.name not in BUILTINS:
            raise InputError(f"`{node.name}(...)` would substitute; for a product write `{node.name}*(...)`")
        _check_call(node, bound)
    elif isinstance(node, syntax.Substitution) and not isinstance(node.polynomial, syntax.Call | syntax.Index):
        raise InputError("two brackets side by side are ambiguous: write `*` for a product, or `substitute(f, a)`")
    for child in node.children:
        check_names(child, bound, symbols)


def _check_value(name: str, bound: Bound) -> None:
    if _parameters(name, bound) is not None or (name not in bound and name in BUILTINS):
        raise InputError(f"`{name}` is a function; call it, as in `{name}(...)`")
    if name not in bound:
        hint = nearest(name, [*bound, *CONSTANTS]) or nearest(name, BUILTINS)
        if not hint and bound:
            hint = "; the names bound so far are " + ", ".join(f"`{known}`" for known in bound)
        raise InputError(f"unknown name `{name}`{hint}")


def _check_call(call: syntax.Call, bound: Bound) -> None:
    name, given = call.name, len(call.arguments)
    parameters = _parameters(name, bound)
    if parameters is not None:
        fits, usage = given == len(parameters), f"{name}({', '.join(parameters)})"
    elif name in bound and given == 1:
        return
    elif name in BUILTINS:
        fits, usage = BUILTINS[name].accepts_count(given), BUILTINS[name].usage
    elif name in bound:
        fits, usage = False, f"{name}(point)"
    else:
        raise InputError(f"unknown function `{name}`{nearest(name, [*BUILTINS, *bound])}")
    if not fits:
        raise InputError(f"`{name}` is called as `{usage}`, not with {given} argument{'s' * (given != 1)}")


def check_statement(node: Node, bound: Bound) -> None:
    """Refuse what can never be true or false, even if no instance would reach it."""
    is_value = isinstance(node, _NEVER_STATEMENTS)
    if isinstance(node, syntax.Constant):
        is_value = not isinstance(node.value, bool)
    elif isinstance(node, syntax.Call) and node.name not in bound:
        is_value = not BUILTINS[node.name].may_be_statement
    elif isinstance(node, syntax.Not | syntax.Junction | syntax.Iff):
        for child in node.children:
            check_statement(child, bound)
    if is_value:
        raise InputError(f"`{node.text}` is a value, not a statement; compare it with something, as with `==`")
