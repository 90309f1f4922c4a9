"""The inner loops of the meet-in-the-middle search on syndromes.

A term is a nonzero symbol at a position, numbered `position * units + symbol - 1`. Its hash is a linear image of its
syndrome, packed in one word, so sums of terms with equal syndromes have equal hashes. A walk visits each sum of so
many terms at increasing positions whose hash plus `offset` is zero in its low digits: all terms but the last are
counted through, and the last is taken from the bucket of those that cancel these digits.

`fill` stores the sums of one walk, and `probe` reports every stored sum that has the hash of a sum of another walk
and no position in common with it. So no pair with equal syndromes is missed; the caller discards the rest.
"""

from typing import Any

import numpy as np
from numba import types

from verifier.algebra.ring import Array
from verifier.distance.kernels.primitives import INT, MASKS, add_words, inline, ints, kernel, scramble, shorts, words
from verifier.distance.packing import Masks

DONE, PAUSED, FULL = 0, 1, 2
UNBEGUN = -1

Terms = tuple[int, Array, Array, Array, Array]
"""The units of the field; each term's hash; where each bucket starts; the buckets' terms, descending; their hashes."""
Walk = tuple[int, int, Array, Array]
"""The first term's stride and its stop; the terms chosen, with the last as a place in a bucket; their running sums."""
Table = tuple[Any, Array, Array, Array, Array, Array]
"""The shift that leaves a slot's number; for each slot, a bit filter and its last entry; for each entry, its hash, its
terms and the entry before it in its slot. Entries are numbered from 1."""

_TERMS = types.Tuple((INT, words(1), shorts(1), shorts(1), words(1)))
_WALK = types.Tuple((INT, INT, ints(1), words(1)))
_TABLE = types.Tuple((types.uint64, shorts(1), shorts(1), words(1), shorts(2), shorts(1)))


@inline
def _add_up(hashes: Array, chosen: Array, sums: Array, first: int, masks: Masks) -> None:
    for depth in range(first, len(chosen) - 1):
        sums[depth + 1] = add_words(sums[depth], hashes[chosen[depth]], masks)


@inline
def _advance(terms: Terms, walk: Walk, masks: Masks) -> bool:
    """To the next choice of all terms but the last, if there is one."""
    units, hashes = terms[0], terms[1]
    stride, stop, chosen, sums = walk
    last = len(chosen) - 1
    chosen[last] = UNBEGUN
    for depth in range(last - 1, -1, -1):
        chosen[depth] += 1 if depth else stride
        if chosen[depth] < len(hashes) - (last - depth) * units and (depth > 0 or chosen[0] < stop):
            for later in range(depth + 1, last):
                chosen[later] = (chosen[later - 1] // units + 1) * units
            _add_up(hashes, chosen, sums, depth, masks)
            return True
    return False


@inline
def _last_terms(terms: Terms, walk: Walk, offset: Any, masks: Masks) -> tuple[int, int, int]:
    """What is left of the bucket, and the least term that lies beyond the chosen ones."""
    units, _, starts, _, _ = terms
    _, _, chosen, sums = walk
    last = len(chosen) - 1
    bucket = np.int64(add_words(sums[last], offset, masks) & np.uint64(len(starts) - 2))
    least = (chosen[last - 1] // units + 1) * units if last else 0
    return max(chosen[last], int(np.int64(starts[bucket]))), int(np.int64(starts[bucket + 1])), least


@inline
def _slot_and_bit(key: Any, shift: Any) -> tuple[Any, Any]:
    mixed = scramble(key) >> shift - np.uint64(5)
    return mixed >> np.uint64(5), np.uint64(1) << (mixed & np.uint64(31))


@kernel(_TERMS, MASKS, types.uint64, _WALK, _TABLE, INT, INT)
def fill(
    terms: Terms, masks: Masks, offset: Any, walk: Walk, table: Table, stored: int, quota: int
) -> tuple[int, int, int, int]:
    """Continue a walk into a table of `stored` entries. Returns the status, buckets and sums visited, and entries."""
    _, hashes, _, bucket_terms, bucket_hashes = terms
    _, _, chosen, sums = walk
    shift, filters, heads, keys, members, links = table
    last, buckets, visited = len(chosen) - 1, 0, 0
    _add_up(hashes, chosen, sums, 0, masks)
    while buckets + visited < quota:
        place, end, least = _last_terms(terms, walk, offset, masks)
        buckets += 1
        while place < end and bucket_terms[place] >= least:
            if stored + 1 == len(keys):
                chosen[last] = place
                return FULL, buckets, visited, stored
            stored += 1
            keys[stored] = add_words(sums[last], bucket_hashes[place], masks)
            for depth in range(last):
                members[stored, depth] = chosen[depth]
            members[stored, last] = bucket_terms[place]
            slot, bit = _slot_and_bit(keys[stored], shift)
            filters[slot] |= bit
            links[stored], heads[slot] = heads[slot], stored
            place += 1
            visited += 1
        if not _advance(terms, walk, masks):
            return DONE, buckets, visited, stored
    return PAUSED, buckets, visited, stored


@inline
def _pair_up(match: Array, chosen: Array, term: int, stored: Array, units: int) -> bool:
    """Writes the probing terms and then the stored ones, unless they share a position."""
    size = len(chosen)
    for i in range(size):
        match[i] = chosen[i] if i + 1 < size else term
        for j in range(len(stored)):
            if match[i] // units == stored[j] // units:
                return False
    for j in range(len(stored)):
        match[size + j] = stored[j]
    return True


@kernel(_TERMS, MASKS, types.uint64, _WALK, _TABLE, ints(2), INT, INT)
def probe(
    terms: Terms, masks: Masks, offset: Any, walk: Walk, table: Table, matches: Array, entry: int, quota: int
) -> tuple[int, int, int, int, int]:
    """Continue a walk against the table, from `entry` if it paused in a slot.

    Returns the status, buckets and sums visited, the rows of `matches` written, and the `entry` for the next call.
    """
    units, hashes, _, bucket_terms, bucket_hashes = terms
    _, _, chosen, sums = walk
    shift, filters, heads, keys, members, links = table
    last, buckets, visited, found = len(chosen) - 1, 0, 0, 0
    _add_up(hashes, chosen, sums, 0, masks)
    while buckets + visited < quota:
        place, end, least = _last_terms(terms, walk, offset, masks)
        buckets += 1
        begun = sums[last]
        while place < end and bucket_terms[np.uint64(place)] >= least:
            key = add_words(begun, bucket_hashes[np.uint64(place)], masks)
            slot, bit = _slot_and_bit(key, shift)
            if filters[slot] & bit:
                if entry == 0:
                    entry = heads[slot]
                while entry:
                    if found == len(matches):
                        chosen[last] = place
                        return PAUSED, buckets, visited, found, entry
                    if keys[entry] == key:
                        found += _pair_up(matches[found], chosen, bucket_terms[place], members[entry], units)
                    entry = links[entry]
                    visited += 1
            place += 1
            visited += 1
        if not _advance(terms, walk, masks):
            return DONE, buckets, visited, found, 0
    return PAUSED, buckets, visited, found, 0
