"""The built-in functions. Importing a topic's module declares its functions."""

from verifier.language.vocabulary import (
    arithmetic,
    arrays,
    codes,
    constructions,
    families,
    fields,
    polynomials,
    spaces,
    subfields,
)
from verifier.language.vocabulary.registry import BUILTINS

TOPICS = (arithmetic, spaces, fields, subfields, polynomials, arrays, codes, constructions, families)

__all__ = ["BUILTINS", "TOPICS"]
