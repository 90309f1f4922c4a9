"""Bounded-distance decoding from power-sum syndromes, by the Berlekamp-Massey algorithm."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from verifier import budget
from verifier.algebra.field import Field
from verifier.algebra.matrix import echelon_form
from verifier.algebra.polynomial import Poly
from verifier.codes.families import powers


def shortest_recurrence(field: Field, sequence: Sequence[int]) -> Poly:
    """The characteristic polynomial of a shortest linear recurrence that the sequence obeys."""
    connection = previous = Poly.of(field, [1])
    length, gap, last_discrepancy = 0, 1, 1
    for n in range(len(sequence)):
        budget.check()
        terms = (field.mul(c, sequence[n - i]) for i, c in enumerate(connection.coefficients))
        discrepancy = reduce(field.add, terms)
        if discrepancy:
            mended = connection - previous.times_term(field.div(discrepancy, last_discrepancy), gap)
            if 2 * length <= n:
                previous, last_discrepancy, length, gap = connection, discrepancy, n + 1 - length, 0
            connection = mended
        gap += 1
    return Poly.of(field, [connection.coefficient(length - i) for i in range(length + 1)])


def error_pattern(field: Field, syndromes: Sequence[int], locators: Sequence[int]) -> list[int] | None:
    """The e of weight at most half the syndromes with sum(e[j] * locators[j]^i) == syndromes[i], if any.

    The locators are distinct, and may include 0.
    """
    locator = shortest_recurrence(field, syndromes)
    positions = [j for j, point in enumerate(locators) if not locator.evaluate(point)]
    if 2 * locator.degree > len(syndromes) or len(positions) != locator.degree:
        return None
    count = len(positions)
    system = powers(field, [locators[j] for j in positions], count)
    solved, _ = echelon_form(field, np.hstack([system, np.array(syndromes[:count], dtype=field.dtype)[:, None]]))
    values = dict(zip(positions, solved[:, -1].tolist(), strict=True))
    return [values.get(j, 0) for j in range(len(locators))]
