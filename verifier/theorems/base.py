"""What the theorems share."""

from collections.abc import Callable, Iterable

import numpy as np

from verifier.algebra.ring import Array
from verifier.distance.bounds import Finder
from verifier.distance.lazy import LazyDistance
from verifier.distance.reasons import Definition, Reason
from verifier.distance.shapes import Systematic

Begin = Callable[[Systematic], LazyDistance]
"""Gives the minimum distance of a part of a code, with every search and theorem at its disposal."""


class Theorem(Finder):
    """A search that costs less than this is left to run: it assumes nothing, and the checker redoes it quickly."""

    least_cost = 5e7


class Construction(Theorem):
    """A theorem that bounds the code by the distances of its parts."""

    def __init__(self, code: Systematic, begin: Begin) -> None:
        super().__init__(code)
        self.begin = begin


class TheoremReason(Reason):
    is_theorem = True


def by_methods(reasons: Iterable[Reason]) -> str:
    methods = dict.fromkeys(reason.method for reason in reasons if not isinstance(reason, Definition))
    return f" (for the parts: {', '.join(methods)})" * bool(methods)


def random_word(code: Systematic, random: np.random.Generator) -> Array:
    return code.encode(random.integers(0, min(code.field.order, 1 << 62), code.dimension).astype(code.field.dtype))
