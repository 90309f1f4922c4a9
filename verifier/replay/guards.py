"""Refusals: of data that is wrong, and of work that is too much."""

import math
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from verifier import budget
from verifier.errors import Inconsistent, Unsupported

Array = NDArray[Any]
Reason = dict[str, Any]
BATCH = 1 << 18
LIGHTER = "the code has a lighter word"


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Inconsistent(fault)


def integer(value: object, least: int, most: float = 1 << 64) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Inconsistent(f"{value!r:.40} is not an integer from {least} to {most}")
    return value


def integers(text: str, least: int, most: int) -> list[int]:
    return [integer(int(each), least, most) for each in text.split()]


def positions(text: str, length: int) -> list[int]:
    chosen = integers(text, 0, length - 1)
    require(len(set(chosen)) == len(chosen), "a position is repeated")
    return chosen


def patterns(length: int, most: int, values: int = 1, one_in: int = 1) -> float:
    """Roughly, the vectors with up to `most` nonzero symbols of so many `values`, if one in `one_in` counts."""
    weight = min(most, (length + 1) * values // (values + 1))
    supports = math.lgamma(length + 1) - math.lgamma(weight + 1) - math.lgamma(length - weight + 1)
    return math.exp(min(300, supports + weight * math.log(values) - math.log(one_in)))


def afford(steps: float, memory: float = 0) -> None:
    """A step takes about a nanosecond. With no time limit, a week is the most."""
    if steps / 1e9 > max(0.1, min(budget.remaining(), 6e5)):
        raise Unsupported(f"the check would take about {steps:.0e} steps, which would outlast the time limit")
    if memory > budget.MEMORY_LIMIT:
        raise Unsupported(f"the check would take about {memory:.0e} bytes, which is past the memory limit")


def batches(items: Array, size_of_each: int) -> Iterator[Array]:
    """At least one, and each small enough for the processor's cache."""
    count = 1 + BATCH // (1 + size_of_each)
    for start in range(0, len(items) or 1, count):
        budget.check()
        yield items[start : start + count]
