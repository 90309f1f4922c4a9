"""The inner loop of Brouwer-Zimmermann: every message of one weight on one information set."""

from typing import Any

import numpy as np

from verifier.algebra.field import Array
from verifier.distance.kernels.primitives import (
    INT,
    MASKS,
    add_words,
    inline,
    ints,
    kernel,
    popcount,
    word_weight,
    words,
)
from verifier.distance.packing import Masks

DONE, PAUSED = -1, -2
_PREFIX_WORDS = 40
"""The cost of moving to the next prefix, in words compared."""


@inline
def _nearest(word: Any, tails: Array, start: Any, masks: Masks) -> int:
    """The least distance from `word` to a tail's first word. Both loops vectorise."""
    least = 64
    if masks[4] == 0:
        for i in range(np.uint64(start), np.uint64(tails.shape[1])):
            least = min(least, popcount(word ^ tails[0, i]))
    else:
        for i in range(np.uint64(start), np.uint64(tails.shape[1])):
            least = min(least, word_weight(word ^ tails[0, i], masks))
    return least


@inline
def _first_within(sums: Array, tails: Array, start: int, masks: Masks, limit: int) -> int:
    for i in range(start, tails.shape[1]):
        distance = 0
        for word in range(len(tails)):
            distance += word_weight(sums[-1, word] ^ tails[word, i], masks)
            if distance >= limit:
                break
        if distance < limit:
            return i
    return -1


@inline
def _next_prefix(rows: Array, scalars: Array, last_row: int, q: int) -> int:
    """Step like an odometer; the first scalar stays 1. Returns the first place changed, or -1."""
    depth = len(rows)
    for place in range(depth - 1, -1, -1):
        if place > 0 and scalars[place] < q - 1:
            scalars[place] += 1
        elif rows[place] < last_row - (depth - 1 - place):
            rows[place] += 1
            scalars[place] = 1
        else:
            continue
        for later in range(place + 1, depth):
            rows[later] = rows[later - 1] + 1
            scalars[later] = 1
        return place
    return -1


@kernel(words(3), words(2), ints(1), INT, ints(1), ints(1), MASKS, INT, INT)
def scan(
    multiples: Array,
    tails: Array,
    starts: Array,
    tail_size: int,
    rows: Array,
    scalars: Array,
    masks: Masks,
    limit: int,
    quota: int,
) -> tuple[int, int]:
    """From the prefix (`rows`, `scalars`) on, find a later tail at a distance below `limit`.

    Returns the tail's index with the prefix left in place, or DONE or PAUSED; and the work done.
    """
    k, q, width = multiples.shape
    sums = np.zeros((len(rows) + 1, width), dtype=np.uint64)
    changed = work = 0
    while changed >= 0:
        if work >= quota:
            return PAUSED, work
        for place in range(changed, len(rows)):
            for word in range(width):
                term = multiples[rows[place], scalars[place], word]
                sums[place + 1, word] = add_words(sums[place, word], term, masks)
        start = starts[rows[-1] + 1]
        work += tails.shape[1] - start + _PREFIX_WORDS
        if _nearest(sums[-1, 0], tails, start, masks) < limit:
            work += width * (tails.shape[1] - start)
            found = _first_within(sums, tails, start, masks, limit)
            if found >= 0:
                return found, work
        changed = _next_prefix(rows, scalars, k - 1 - tail_size, q)
    return DONE, work
