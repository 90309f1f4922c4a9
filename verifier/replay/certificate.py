"""A witness word, and the code that a lower bound is about, as plain data; and how such data is refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from verifier.errors import Inconsistent

Reason = dict[str, Any]


@dataclass(frozen=True)
class Certificate:
    """A row is its entries with spaces between. An entry is its coefficients, from D^0 up, with commas between.

    A coefficient is the integer whose base-p digits are the element's coefficients under `modulus`, itself an entry.
    """

    p: int
    modulus: str
    word: str
    weight: int
    blocks: int | None
    """For a column distance, the number of blocks to which the word is cut."""
    generator: list[str] | None
    message: str | None
    checks: list[str] | None
    polynomial: str | None = None


@dataclass(frozen=True)
class Subject:
    """Written as in `Certificate`. The code is given by exactly one of the last three."""

    p: int
    modulus: str
    length: int
    blocks: int | None = None
    generator: list[str] | None = None
    checks: list[str] | None = None
    polynomial: str | None = None


@contextmanager
def refusing(verdict: str) -> Iterator[None]:
    """Data of the wrong shape fails where it is first used."""
    try:
        yield
    except Inconsistent as fault:
        raise Inconsistent(f"{verdict}: {fault}") from None
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        raise Inconsistent(f"{verdict}: its certificate is malformed ({error!r:.200})") from error


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Inconsistent(fault)


def integer(value: object, least: float, most: float = 1 << 64) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Inconsistent(f"{value!r:.40} is not an integer from {least} to {most}")
    return value


def integers(text: str, least: int, most: int) -> list[int]:
    return [integer(int(each), least, most) for each in text.split()]


def positions(text: str, length: int) -> list[int]:
    require(len(set(chosen := integers(text, 0, length - 1))) == len(chosen), "a position is repeated")
    return chosen
