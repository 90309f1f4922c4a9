"""Hypothesis strategies for the sets of the language. Each shrinks towards the set's first members."""

from functools import lru_cache

from hypothesis import strategies as st

from verifier.algebra.element import Element
from verifier.language.operators import Operators
from verifier.language.sets import AllPolynomials, FieldSpace, Polynomials
from verifier.language.values import Value, ValueSet

_UNBOUNDED_REACH = (4096, 256, 16)
"""An infinite set of integers is sampled among its first so many members. The widest comes first, as the one
that the others can shrink to."""
_UNBOUNDED_DEGREE = 32
_LONGEST_BY_SYMBOL = 256


@lru_cache(maxsize=1024)
def _index(*sizes: int) -> st.SearchStrategy[int]:
    """Kept, since Hypothesis takes longer to validate a strategy than to draw from it."""
    return st.one_of([st.integers(0, size - 1) for size in sizes])


@lru_cache(maxsize=1024)
def _symbols(radix: int, count: int) -> st.SearchStrategy[tuple[int, ...]]:
    return st.tuples(*[_index(radix)] * count)


def draw_member(data: st.DataObject, members: ValueSet, ops: Operators) -> Value:
    if isinstance(members, AllPolynomials):
        members = Polynomials("", members.field, data.draw(_index(_UNBOUNDED_DEGREE + 1)))
    if isinstance(members, FieldSpace) and 1 < members.symbols <= _LONGEST_BY_SYMBOL:
        drawn = data.draw(_symbols(members.radix, members.symbols))
        return members.assemble([Element(members.field, members.alphabet[i]) for i in drawn], ops)
    return members.at(data.draw(_index(*_UNBOUNDED_REACH) if members.size is None else _index(members.size)), ops)
