"""The compiled inner loops. They take the field as data, so a new field compiles nothing.

Each kernel keeps its position in arrays that the caller owns and returns after a quota of work.
That is what lets a search stop at a threshold, report progress, and resume.
"""

from types import ModuleType

from verifier import budget


def load(name: str) -> ModuleType:
    """A kernel's signature makes Numba load or compile it as its module is imported."""
    return budget.load(f"{__name__}.{name}", "a search kernel")
