"""Hypothesis strategies for the sets of the language. Each shrinks towards the set's first members."""

from hypothesis import strategies as st

from verifier.algebra.element import Element
from verifier.language.operators import Operators
from verifier.language.sets import AllPolynomials, FieldSpace, Polynomials
from verifier.language.values import Value, ValueSet

_UNBOUNDED_REACH = (16, 256, 4096)
"""An infinite set of integers is sampled among its first so many members."""
_UNBOUNDED_DEGREE = 32
_LONGEST_BY_SYMBOL = 256


def members_of(members: ValueSet, ops: Operators) -> st.SearchStrategy[Value]:
    if isinstance(members, AllPolynomials):
        degrees = st.integers(0, _UNBOUNDED_DEGREE)
        return degrees.flatmap(lambda degree: members_of(Polynomials("", members.field, degree), ops))
    if isinstance(members, FieldSpace) and members.symbols <= _LONGEST_BY_SYMBOL:
        symbol = st.integers(0, members.radix - 1).map(lambda i: Element(members.field, members.alphabet[i]))
        return st.tuples(*[symbol] * members.symbols).map(lambda symbols: members.assemble(symbols, ops))
    sizes = _UNBOUNDED_REACH if members.size is None else (members.size,)
    # The widest comes first, as the one that every other can shrink to.
    indices = st.one_of([st.integers(0, size - 1) for size in reversed(sizes)])
    return indices.map(lambda index: members.at(index, ops))
