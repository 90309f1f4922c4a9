"""The compiled inner loops. They take the field as data, so a new field compiles nothing.

Each kernel keeps its position in arrays that the caller owns and returns after a quota of work.
That is what lets a search stop at a threshold, report progress, and resume.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

from verifier import budget


@cache
def load(name: str) -> ModuleType:
    """Import a kernel module off the clock: its signatures make Numba load or compile it now."""
    with budget.unmetered("loading a search kernel (its first use compiles it)"):
        return import_module(f"{__name__}.{name}")
