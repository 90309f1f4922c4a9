"""Enumerations for block codes: of light messages on information sets, and of the syndromes of light errors."""

import math
from functools import reduce

import numpy as np

from verifier.replay.codes import BlockCode, span
from verifier.replay.convolutional import least_weight, support_steps
from verifier.replay.field import Field
from verifier.replay.guards import LIGHTER, Array, Reason, afford, batches, integer, patterns, positions, require


def _sums(field: Field, rows: Array, count: int) -> tuple[Array, Array]:
    """All sums of nonzero multiples of `count` different rows. The first `ends[i]` use only rows before the i-th."""
    afford(0, 2.5 * patterns(len(rows), count, field.order - 1) * (rows[:1].nbytes + 8 * field.order.bit_length()))
    table, ends = np.zeros_like(rows[:1]), np.ones(len(rows) + 1, int)
    scalars = np.arange(1, field.order, dtype=field.dtype)[:, None]
    for _ in range(count):
        terms = (field.multiply(scalars, row) for row in batches(rows, 1 << 64))
        table = np.concatenate([field.add(table[:end, None], term) for end, term in zip(ends, terms, strict=False)])
        table, ends = table.reshape(-1, rows.shape[1]), np.cumsum([0, *ends[:-1]]) * len(scalars)
    return table, ends


def _packed(field: Field, vectors: Array) -> Array:
    """Indexed by vector, binary digit of a symbol, and group of 64 positions."""
    digits, width = np.arange((field.order - 1).bit_length(), dtype=field.dtype)[:, None], vectors.shape[1]
    packed = np.zeros((len(vectors), len(digits), -(-width // 64) * 8), np.uint8)
    parts = [np.packbits(batch[:, None] >> digits & 1, axis=2) for batch in batches(vectors, width)]
    packed[:, :, : -(-width // 8)] = np.concatenate(parts)
    return packed.view(np.uint64)


def message_steps(code: BlockCode, depth: int) -> float:
    q = code.field.order
    return 4 * patterns(code.dimension, depth, q - 1) / (q - 1) * q.bit_length() * (1 + len(code.rest) // 64)


def try_messages(field: Field, redundancy: Array, depth: int, bound: int) -> None:
    """Up to a scalar, a message is 1 in its middle symbol. Its word is a head, which ends there, less a tail."""
    for weight in range(1, depth + 1):
        heads, head_ends = _sums(field, redundancy, (weight - 1) // 2)
        tails, tail_ends = _sums(field, redundancy[::-1], weight // 2)
        tails = _packed(field, tails)
        for row, head_end, tail_end in zip(redundancy, head_ends[:-1], tail_ends[-2::-1], strict=True):
            for batch in batches(_packed(field, field.add(heads[:head_end], row)), 4 * tails[:tail_end].size):
                differences = (batch[:, None, digit] ^ tails[:tail_end, digit] for digit in range(tails.shape[1]))
                weights = np.bitwise_count(reduce(np.bitwise_or, differences)).sum(axis=2, dtype=np.uint32)
                require(weights.min(initial=bound) + weight >= bound, LIGHTER)


def _redundancy(code: BlockCode, chosen: list[int], others: list[int]) -> Array:
    """Of the generator that is systematic on `chosen`, up to order and sign. The dual's is its transpose."""
    if code.dimension > len(code.rest):
        return _redundancy(code.dual, others, chosen).T
    systematic = span(code.field, code.generator()[:, chosen + others])
    require(sorted(systematic.free) == list(range(len(chosen))), "a set is not an information set")
    return systematic.redundancy


def _spread(code: BlockCode, symmetry: Reason, first_set: list[int]) -> tuple[int, int]:
    """The length L of the cycles, and the most positions f that the first set has in one."""
    field, cycles = code.field, np.array([positions(cycle, code.length) for cycle in symmetry["cycles"]], int)
    require(len(set(cycles.flat)) == cycles.size, "the cycles overlap")
    require(set(first_set) <= set(cycles.flat), "the first set leaves the cycles")
    wrap = integer(symmetry["wrap"], 1, field.order - 1)
    if code.dimension > len(code.rest):
        code, wrap = code.dual, field.inverse[wrap]  # The dual is smaller, and has this symmetry just as often.
    moved = code.generator()
    moved[:, cycles] = moved[:, np.roll(cycles, 1, axis=1)]
    moved[:, cycles[:, 0]] = field.multiply(moved[:, cycles[:, 0]], wrap)
    require(code.contains(moved), "the symmetry does not map the code to itself")
    return cycles.shape[1], int(np.isin(cycles, first_set).sum(axis=1).max())


def information_sets(code: BlockCode, reason: Reason, bound: int) -> None:
    """A word that was not tried has more than `depth` symbols on each set, some perhaps counted on an earlier one.

    With a symmetry, so have its L images on the first set, and together they count each symbol at most f times.
    """
    sets = [positions(each, code.length) for each in reason["sets"]]
    depths = [min(integer(depth, 0), code.dimension) for depth in reason["depths"]]
    cycle, share = (0, 1) if reason["symmetry"] is None else _spread(code, reason["symmetry"], sets[0])
    overlaps = [len(set(each) & set().union(*sets[:index])) for index, each in enumerate(sets)]

    def reaches(depths: list[int]) -> bool:
        total = sum(max(0, depth + 1 - overlap) for depth, overlap in zip(depths, overlaps, strict=True))
        return max(total, math.ceil((depths[0] + 1) * cycle / share)) >= bound or code.dimension in depths

    require(reaches(depths), "the depths are too small")
    for level in range(max(depths), 0, -1):
        for index in reversed(range(len(depths))):
            if depths[index] == level and reaches(lowered := [*depths[:index], level - 1, *depths[index + 1 :]]):
                depths = lowered
    afford(sum(message_steps(code, depth) for depth in depths))
    for chosen, depth in zip(sets, depths, strict=True):
        others = sorted(set(range(code.length)) - set(chosen))
        try_messages(code.field, _redundancy(code, chosen, others), depth, bound)


def _sorted_keys(field: Field, vectors: Array) -> Array:
    packed = _packed(field, vectors)
    size = 8 * math.prod(packed.shape[1:])
    return np.sort(packed.ravel().view(np.uint64 if size == 8 else f"S{size}"))


def try_syndromes(code: BlockCode, bound: int, shift: bool) -> None:
    """A word of weight 2h is two errors of weight h with one syndrome. One of weight 2h + 1 has a first symbol, 1, too.

    With `shift`, that symbol can be moved to position 0, which is the last of `columns`.
    """
    field, columns = code.field, code.dual.generator().T[::-1].copy()
    require(not shift or span(field, columns[:-1].T).contains(columns[1:].T), "a shift leaves the code")
    for half in range((bound + 1) // 2):
        table, ends = _sums(field, columns, half)
        known = _sorted_keys(field, table)
        require((known[1:] != known[:-1]).all(), LIGHTER)
        for first in range(code.length - 1 if shift else 0, code.length if 2 * half + 1 < bound else 0):
            for batch in batches(table[: ends[first]], 1):
                probes = _sorted_keys(field, field.add(batch, columns[first]))
                require((known.take(known.searchsorted(probes), mode="clip") != probes).all(), LIGHTER)


def search(code: BlockCode, reason: Reason, bound: int) -> None:
    """By the cheapest enumeration. A lighter word would have fewer than `bound` symbols on the free positions."""
    field, n, r, depth = code.field, code.length, len(code.rest), min(code.dimension, bound - 1)
    shift, half, values = reason["kind"] == "syndromes" and reason["shift"], (bound - 1) // 2, field.order - 1
    require(type(shift) is bool, "`shift` is not true or false")
    errors = patterns(n, half, values) + (0 if shift or bound % 2 else patterns(n, half + 1, values, values))
    by_syndromes, by_messages = (100 + 3 * r) * values.bit_length() * errors, message_steps(code, depth)
    afford(steps := min(by_messages, by_syndromes, support_steps(field.order, (1, r, n), bound, 1)))
    if steps == by_messages:
        try_messages(field, code.redundancy, depth, bound)
    elif steps == by_syndromes:
        try_syndromes(code, bound, shift)
    else:
        require(least_weight(field, code.dual.generator()[None], bound) == bound, LIGHTER)
