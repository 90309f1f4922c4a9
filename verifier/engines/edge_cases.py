"""The samples that Hypothesis draws: small, sparse and extreme ones, which uniform draws would miss."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from tempfile import TemporaryDirectory

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky, Unsatisfiable

from verifier.engines.choices import Chooser, Digits
from verifier.errors import Inconsistent, OutOfBudget, Unsupported

EDGE_CASES = 100
_BASE = 64
"""Hypothesis favours the constants in whichever modules happen to be imported, but only those of 100 or more.
Drawing nothing as large keeps the samples a function of the seed alone."""
_LONGEST_BY_SYMBOL = 64
_MOST_CHANGES = 8

# Every setting is given, since the defaults change when Hypothesis sees that it runs in CI.
_SETTINGS = hypothesis.settings(
    max_examples=EDGE_CASES,
    phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
    deadline=None,
    database=None,
    derandomize=False,
    print_blob=False,
    report_multiple_bugs=False,
    suppress_health_check=list(hypothesis.HealthCheck),
    verbosity=hypothesis.Verbosity.quiet,
    backend="hypothesis",
)


class Found(Exception):
    """The sample is one that was looked for."""


def draw_edge_cases(examine: Callable[[Chooser], bool], seed: int) -> None:
    """`examine` says whether the sample met the hypotheses. Once it raises `Found`, the samples shrink."""
    stops: list[BaseException] = []

    @hypothesis.seed(seed)
    @_SETTINGS
    @hypothesis.given(st.data())
    def check(data: st.DataObject) -> None:
        try:
            hypothesis.assume(examine(_Drawn(data)))
        except (OutOfBudget, Unsupported, Inconsistent, MemoryError) as stop:
            # Hypothesis would shrink any other exception, and calls a sample cut short flaky.
            stops.append(stop)
            raise KeyboardInterrupt from None

    with TemporaryDirectory() as home:
        set_hypothesis_home_dir(home)
        try:
            with suppress(Found, Unsatisfiable):
                check()
        except (KeyboardInterrupt, Flaky):
            if not stops:
                raise
        finally:
            set_hypothesis_home_dir(None)
    if stops:
        raise stops[0]


@cache
def _below(bound: int) -> st.SearchStrategy[int]:
    """Kept, since Hypothesis takes longer to validate a strategy than to draw from it."""
    return st.integers(0, bound - 1)


class _Drawn(Chooser):
    def __init__(self, data: st.DataObject) -> None:
        super().__init__()
        self._data = data

    def _digits(self, count: int, reaches: Sequence[int]) -> Digits:
        radix = reaches[-1]
        if count <= _LONGEST_BY_SYMBOL:
            return tuple(self._number(radix, has_top=len(reaches) == 1) for _ in range(count))
        digits = [self._number(radix)] * count
        for _ in range(self._number(_MOST_CHANGES + 1)):
            digits[self._number(count)] = self._number(radix)
        return tuple(digits)

    def _number(self, bound: int, has_top: bool = True) -> int:
        """One of a few places, counted from the bottom of the range or from its top."""
        draw = self._data.draw
        if bound <= _BASE:
            return draw(_below(bound))
        is_from_top, number = has_top and draw(st.booleans()), 0
        for _ in range(1 + draw(_below(min(-(-(bound - 1).bit_length() // 6), 4)))):
            number = number * _BASE + draw(_below(_BASE))
        return bound - 1 - number % bound if is_from_top else number % bound
