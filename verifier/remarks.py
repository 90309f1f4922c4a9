"""What the reader of a verdict should know of how it came about. Each kind of remark is made once for a claim."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_made: ContextVar[dict[str, str] | None] = ContextVar("remarks", default=None)


@contextmanager
def collected(remarks: dict[str, str] | None) -> Iterator[None]:
    """Into this dictionary, by kind; or, with None, nowhere."""
    token = _made.set(remarks)
    try:
        yield
    finally:
        _made.reset(token)


def is_wanted(kind: str) -> bool:
    made = _made.get()
    return made is not None and kind not in made


def make(kind: str, sentence: str) -> None:
    if (made := _made.get()) is not None:
        made.setdefault(kind, sentence)
