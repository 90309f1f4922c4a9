"""A field element that knows its field."""

from dataclasses import dataclass

from verifier.algebra.field import Field


@dataclass(slots=True, unsafe_hash=True)
class Element:
    field: Field
    value: int

    def __bool__(self) -> bool:
        return self.value != 0
