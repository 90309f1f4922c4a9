"""Values that depend on the variables of a block."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, Protocol

from verifier.algebra.field import Array, Field
from verifier.errors import Unsupported
from verifier.language.values import Matrix, Value, Vector

BOOLEANS = (False, True)
IndexFunction = Callable[..., Array]


class _Opaque:
    """Code that expects one plain value must never get an answer from many."""

    def _refuse(self, *_: object) -> NoReturn:
        raise Unsupported("an operation needs the value of a variable")

    __bool__ = __eq__ = __hash__ = _refuse


@dataclass(frozen=True, eq=False)
class Varying(_Opaque):
    """`wire` is the backend's form of an index into `values`. A field's elements are their own indices."""

    wire: Any
    values: Field | tuple[Value, ...]

    @property
    def size(self) -> int:
        return self.values.order if isinstance(self.values, Field) else len(self.values)

    @property
    def field(self) -> Field | None:
        return self.values if isinstance(self.values, Field) else None


@dataclass(frozen=True, eq=False)
class VaryingPoly(_Opaque):
    field: Field
    coefficients: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Filtered(_Opaque):
    """A list whose items are each present only where their condition holds."""

    items: tuple[tuple["Truth", Value], ...]


Truth = bool | Varying


class Backend(Protocol):
    def apply(self, function: IndexFunction, operands: Sequence[Varying], size: int) -> Any:
        """The wire for `function` of the operands' indices; its results are below `size`."""

    def constant_truth(self, wire: Any) -> bool | None:
        """The value of a truth that is plainly the same everywhere."""


def is_lifted(value: Value) -> bool:
    if type(value) is tuple:
        return any(map(is_lifted, value))
    if type(value) is Vector:
        return is_lifted(value.entries)
    if type(value) is Matrix:
        return is_lifted(value.rows)
    return isinstance(value, _Opaque)
