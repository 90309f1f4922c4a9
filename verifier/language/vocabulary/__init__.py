"""The built-in functions. Importing a topic's module declares its functions."""

from verifier.language.vocabulary import arithmetic, arrays, codes, fields, polynomials, spaces
from verifier.language.vocabulary.registry import BUILTINS

TOPICS = (arithmetic, fields, polynomials, arrays, spaces, codes)

__all__ = ["BUILTINS", "TOPICS"]
