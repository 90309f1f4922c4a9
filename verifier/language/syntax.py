"""The syntax tree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any


@dataclass(frozen=True, eq=False)
class Node:
    text: str

    @cached_property
    def children(self) -> tuple["Node", ...]:
        return tuple(_nodes(tuple(getattr(self, field.name) for field in fields(self))))

    @cached_property
    def depth(self) -> int:
        return 1 + max((child.depth for child in self.children), default=0)

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that its value can depend on, those of functions included."""
        return self._free_names()

    def _free_names(self) -> frozenset[str]:
        return frozenset().union(*(child.names for child in self.children))


def _nodes(part: object) -> Iterator[Node]:
    if isinstance(part, Node):
        yield part
    elif isinstance(part, tuple):
        for item in part:
            yield from _nodes(item)


def rewritten(node: Node, change: Callable[[Node], Node]) -> Node:
    """With `change` applied to each child."""

    def within(part: Any) -> Any:
        return change(part) if isinstance(part, Node) else tuple(map(within, part)) if type(part) is tuple else part

    return replace(node, **{field.name: within(getattr(node, field.name)) for field in fields(node)})


@dataclass(frozen=True, eq=False)
class Constant(Node):
    value: Any


@dataclass(frozen=True, eq=False)
class Name(Node):
    name: str

    def _free_names(self) -> frozenset[str]:
        return frozenset([self.name])


@dataclass(frozen=True, eq=False)
class Arithmetic(Node):
    """Applied from the left. A long sum is one node, so that it does not count as deep."""

    first: Node
    rest: tuple[tuple[str, Node], ...]


@dataclass(frozen=True, eq=False)
class AfterPower(Node):
    """A factor with no sign between it and a power of `base`. Whether it is a factor at all depends on their values."""

    factor: Node
    base: Node
    is_bracketed: bool


@dataclass(frozen=True, eq=False)
class Comparison(Node):
    first: Node
    rest: tuple[tuple[str, Node], ...]


@dataclass(frozen=True, eq=False)
class Not(Node):
    operand: Node


@dataclass(frozen=True, eq=False)
class Junction(Node):
    """`and` if `every`, otherwise `or`."""

    every: bool
    operands: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Iff(Node):
    left: Node
    right: Node


@dataclass(frozen=True, eq=False)
class Conditional(Node):
    condition: Node
    if_true: Node
    if_false: Node


@dataclass(frozen=True, eq=False)
class Range(Node):
    first: Node
    last: Node | None


@dataclass(frozen=True, eq=False)
class ListOf(Node):
    items: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class SetOf(Node):
    members: Node


@dataclass(frozen=True, eq=False)
class Comprehension(Node):
    """A clause is (variable, set), or (None, condition)."""

    body: Node
    clauses: tuple[tuple[str | None, Node], ...]

    def _free_names(self) -> frozenset[str]:
        names = self.body.names
        for variable, node in reversed(self.clauses):
            names = names - {variable} | node.names
        return names


@dataclass(frozen=True, eq=False)
class Quantifier(Node):
    """`all(... for ...)` if `every`, otherwise `any(... for ...)`."""

    every: bool
    over: Comprehension


@dataclass(frozen=True, eq=False)
class Call(Node):
    name: str
    arguments: tuple[Node, ...]
    ambient: tuple[Node, ...] = ()
    """The claim's fields and indeterminates, if a 0 or 1 among the arguments would have to be a polynomial."""

    def _free_names(self) -> frozenset[str]:
        return super()._free_names() | {self.name}


@dataclass(frozen=True, eq=False)
class Substitution(Node):
    """`G[0](a)`. With a bare name in front it is a `Call`."""

    polynomial: Node
    point: Node


@dataclass(frozen=True, eq=False)
class Index(Node):
    target: Node
    indices: tuple[Node, ...]
