"""The time limit of the claim being solved, and its channel for progress.

Long loops call `check`. Code that cannot (a call into Z3 or FLINT) is stopped by the
process that supervises the worker.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from types import ModuleType

from verifier.errors import OutOfBudget

MEMORY_LIMIT = 3 << 29
"""Bytes that the tables of one search may take."""

COMPILING = "compiling the search kernels"
HEARTBEAT_SECONDS = 0.2


class Budget:
    """A stopwatch over solving time, with a deadline."""

    def __init__(self, seconds: float, heartbeat: Callable[[], None] = lambda: None) -> None:
        self.deadline = seconds
        self.heartbeat = heartbeat
        self.activity = ""
        self.seconds_left: float | None = None
        self._started = time.monotonic()
        self._paused_at: float | None = None
        self._last_beat = 0.0

    @property
    def elapsed(self) -> float:
        return (self._paused_at or time.monotonic()) - self._started

    @property
    def paused(self) -> bool:
        return self._paused_at is not None

    def check(self) -> None:
        elapsed = self.elapsed
        if elapsed >= self.deadline:
            raise OutOfBudget("the time limit was reached")
        if elapsed - self._last_beat >= HEARTBEAT_SECONDS:
            self._last_beat = elapsed
            self.heartbeat()

    @contextmanager
    def pause(self, activity: str) -> Iterator[None]:
        if self.paused:
            yield
            return
        self._paused_at = paused_at = time.monotonic()
        resumed_activity, self.activity = self.activity, activity
        self.heartbeat()
        try:
            yield
        finally:
            self._started += time.monotonic() - paused_at
            self._paused_at, self.activity = None, resumed_activity
            self.heartbeat()


_UNLIMITED = Budget(math.inf)
_current: ContextVar[Budget] = ContextVar("budget", default=_UNLIMITED)


@contextmanager
def running(budget: Budget) -> Iterator[Budget]:
    token = _current.set(budget)
    try:
        yield budget
    finally:
        _current.reset(token)


def check() -> None:
    """Raise `OutOfBudget` if the deadline has passed."""
    _current.get().check()


def remaining() -> float:
    budget = _current.get()
    return budget.deadline - budget.elapsed


def elapsed() -> float:
    return _current.get().elapsed


def announce(activity: str, seconds_left: float | None = None) -> None:
    """Say what is under way, for the next heartbeat."""
    budget = _current.get()
    budget.activity, budget.seconds_left = activity, seconds_left


def report_now() -> None:
    """Send a heartbeat, so that what is known survives if the worker has to be stopped."""
    _current.get().heartbeat()


@contextmanager
def unmetered(activity: str) -> Iterator[None]:
    """Stop the clock for work that is not solving: importing, compiling, loading kernels."""
    with _current.get().pause(activity):
        yield


@contextmanager
def limit(seconds: float) -> Iterator[None]:
    """Allow the block at most this much of the remaining time."""
    budget = _current.get()
    deadline = budget.deadline
    budget.deadline = min(deadline, budget.elapsed + seconds)
    try:
        yield
    finally:
        budget.deadline = deadline


def share(fraction: float) -> AbstractContextManager[None]:
    return limit(fraction * remaining())


@cache
def load(module: str, what: str) -> ModuleType:
    """Import a module off the clock."""
    with unmetered(f"loading {what}"):
        return import_module(module)
