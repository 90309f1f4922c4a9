"""Plain enumerations, each of which shows that no word is lighter than the bound."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import reduce

import numpy as np

from verifier.replay.certificate import Reason, integer, positions, require
from verifier.replay.codes import BlockCode, kernel, span
from verifier.replay.field import Array, Field, afford, batches

LIGHTER = "the code has a lighter word"


def patterns(length: int, most: int, values: int = 1, log_chance: float = 0) -> float:
    """Roughly, the vectors with up to `most` nonzero symbols of so many `values`, times a chance e^`log_chance`."""
    weight = min(most, (length + 1) * values // (values + 1))
    supports = math.lgamma(length + 1) - math.lgamma(weight + 1) - math.lgamma(length - weight + 1)
    return math.exp(min(300, supports + weight * math.log(values) + log_chance))


def _sums(field: Field, rows: Array, count: int) -> tuple[Array, Array]:
    """All sums of nonzero multiples of `count` different rows. The first `ends[i]` use only rows before the i-th."""
    afford(0, 2.2 * patterns(len(rows), count, field.order - 1) * (rows[:1].nbytes + 8 * field.order.bit_length()))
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
    values = code.field.order - 1
    return 3 * patterns(code.dimension, depth, values) / values * values.bit_length() * (1 + len(code.rest) // 64)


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


def _by_symmetry(code: BlockCode, symmetry: Reason, first_set: list[int], depth: int) -> int:
    """A light word's L images have more than `depth` symbols each on the set, and none is counted more than f times."""
    field, cycles = code.field, np.array([positions(cycle, code.length) for cycle in symmetry["cycles"]], int)
    require(len(set(cycles.flat)) == cycles.size, "the cycles overlap")
    require(set(first_set) <= set(cycles.flat), "the first set leaves the cycles")
    wrap = integer(symmetry["wrap"], 1, field.order - 1)
    if code.dimension > len(code.rest):
        code, wrap = code.dual, field.inverse[wrap]  # The dual is smaller, and has the symmetry if the code does.
    moved = code.generator()
    moved[:, cycles] = moved[:, np.roll(cycles, 1, axis=1)]
    moved[:, cycles[:, 0]] = field.multiply(moved[:, cycles[:, 0]], wrap)
    require(code.contains(moved), "the symmetry does not map the code to itself")
    return math.ceil((depth + 1) * len(cycles.T) / int(np.isin(cycles, first_set).sum(axis=1).max()))


def information_sets(code: BlockCode, reason: Reason, bound: int) -> None:
    """A word that was not tried has more than `depth` symbols on each set, though only `fresh` positions add weight."""
    sets = [positions(each, code.length) for each in reason["sets"]]
    depths = [min(integer(depth, 0), code.dimension) for depth in reason["depths"]]
    fresh = Counter({position: i for i in reversed(range(len(sets))) for position in sets[i]}.values())
    by_sets = sum(max(0, depth + 1 - (len(sets[i]) - fresh[i])) for i, depth in enumerate(depths))
    by_symmetry = 0 if reason["symmetry"] is None else _by_symmetry(code, reason["symmetry"], sets[0], depths[0])
    require(max(by_sets, by_symmetry) >= bound or code.dimension in depths, "the depths are too small")
    afford(sum(message_steps(code, depth) for depth in depths))
    for chosen, depth in zip(sets, depths, strict=True):
        try_messages(code.field, _redundancy(code, chosen, sorted({*range(code.length)} - {*chosen})), depth, bound)


def _sorted_keys(field: Field, vectors: Array) -> Array:
    size = 8 * math.prod((packed := _packed(field, vectors)).shape[1:])
    return np.sort(packed.ravel().view(np.uint64 if size == 8 else f"S{size}"))


def try_syndromes(code: BlockCode, bound: int, shift: bool) -> None:
    """A word of weight 2h is two errors of weight h with one syndrome. One of weight 2h + 1 has a 1 before them."""
    field, columns = code.field, code.dual.generator().T[::-1].copy()  # Position 0, where a shift puts the 1, is last.
    require(not shift or span(field, columns[:-1].T).contains(columns[1:].T), "a shift leaves the code")
    for half in range((bound + 1) // 2):
        table, ends = _sums(field, columns, half)
        known = _sorted_keys(field, table)
        require((known[1:] != known[:-1]).all(), LIGHTER)
        for first in range(code.length - 1 if shift else 0, code.length if 2 * half + 1 < bound else 0):
            for batch in batches(table[: ends[first]], 1):
                probes = _sorted_keys(field, field.add(batch, columns[first]))
                require((known.take(known.searchsorted(probes), mode="clip") != probes).all(), LIGHTER)


def search_block_code(code: BlockCode, reason: Reason, bound: int) -> None:
    """By the cheapest enumeration. A lighter word would have fewer than `bound` symbols on the free positions."""
    field, n, r, depth = code.field, code.length, len(code.rest), min(code.dimension, bound - 1)
    shift, half, values = reason["kind"] == "syndromes" and reason["shift"], (bound - 1) // 2, field.order - 1
    require(reason["below"] is None or integer(reason["below"], 0) >= bound, "the search stopped short")
    errors = patterns(n, half, values) + (0 if shift or bound % 2 else patterns(n, half + 1, values) / values)
    by_syndromes, by_messages = (100 + 3 * r) * values.bit_length() * errors, message_steps(code, depth)
    afford(steps := min(by_messages, by_syndromes, support_steps(field.order, (1, r, n), bound, 1)))
    if steps == by_messages:
        try_messages(field, code.redundancy, depth, bound)
    elif steps == by_syndromes:
        try_syndromes(code, bound, shift)
    else:
        require(least_weight(field, code.dual.generator()[None], bound) == bound, LIGHTER)


class _Walk:
    """The paths that leave the zero state, forwards or backwards in time. A state stands for its multiples."""

    def __init__(self, field: Field, rows: list[Array], forwards: bool) -> None:
        self.field, self.taps, self.radius = field, np.concatenate(rows), 0
        # A branch fills a cell for each tap. It goes from the cells that are not `entering` to those not `leaving`.
        newest = np.concatenate([np.arange(len(row)) == 0 for row in rows])
        self.entering, self.leaving = (newest, np.roll(newest, -1)) if forwards else (np.roll(newest, -1), newest)
        afford(0, 16 * field.order ** len(rows) * sum(self.taps.shape))
        self.inputs = np.indices((field.order,) * len(rows), field.dtype).reshape(len(rows), -1).T
        self.cancelled = field.subtract(0, field.dot(self.inputs, self.taps[self.entering])).T.copy()
        self.lightest = {bytes(self.taps[~newest, 0].nbytes): 0}
        self.waiting = defaultdict(list, {0: list(self.lightest)})

    def branches(self, sources: dict[bytes, int], bound: int) -> Iterator[tuple[bytes, int]]:
        """The states one branch on from `sources`, with the weights of those paths that stay below the bound."""
        field, weights = self.field, np.array(list(sources.values()), int)
        states = np.frombuffer(b"".join(sources), field.dtype).reshape(-1, (~self.entering).sum())
        for batch in batches(np.arange(len(states)), self.cancelled.size):
            afford(0, 2 * (200 + self.taps[:, 0].nbytes) * len(self.lightest))
            outputs = field.dot(states[batch], self.taps[~self.entering])
            totals = weights[batch, None] + (outputs[:, :, None] != self.cancelled).sum(axis=1, dtype=np.int32)
            source, choice = np.nonzero(totals < bound)
            registers = np.empty((len(source), len(self.taps)), field.dtype)
            registers[:, ~self.entering], registers[:, self.entering] = states[batch[source]], self.inputs[choice]
            targets = registers[:, ~self.leaving]
            leading = targets[np.arange(len(targets)), (targets != 0).argmax(axis=1), None]
            keys = field.multiply(targets, field.inverse[leading]).ravel().view(f"V{states.shape[1] * states.itemsize}")
            yield from zip(keys.tolist(), totals[source, choice].tolist(), strict=True)


def try_paths(field: Field, rows: list[Array], bound: int) -> None:
    """Dijkstra's algorithm from both ends. Once the radii sum to the bound, a lighter word would have joined them."""
    walks = [_Walk(field, rows, forwards=True), _Walk(field, rows, forwards=False)]
    for _ in range(bound):
        near, far = sorted(walks, key=lambda walk: len(walk.waiting[walk.radius]))
        while states := near.waiting.pop(near.radius, None):
            sources = {state: near.radius for state in states if near.lightest[state] == near.radius}
            for state, weight in near.branches(sources, bound):
                # Only the zero path weighs nothing, because the rows are independent.
                require(not 0 < weight + far.lightest.get(state, bound) < bound, LIGHTER)
                if weight < near.lightest.get(state, bound - far.radius):
                    near.lightest[state] = weight
                    near.waiting[weight].append(state)
        near.radius += 1


def try_beginnings(field: Field, rows: list[Array], bound: int, blocks: int) -> None:
    """Viterbi's algorithm, on the paths whose first block is not zero. None may stay light for so many blocks."""
    walk = _Walk(field, rows, forwards=True)
    for _ in range(blocks):
        sources, walk.lightest = walk.lightest, {}
        for state, weight in walk.branches(sources, bound):
            if 0 < weight < walk.lightest.get(state, bound):
                walk.lightest[state] = weight
    require(not walk.lightest, LIGHTER)


def support_steps(q: int, shape: tuple[int, ...], bound: int, blocks: int | None, closing: int = 1) -> float:
    """As if a support met each check beyond its size by chance."""
    (span, r, n), supports = shape, patterns(shape[2], bound - 1)
    for time in range(1, min(blocks or bound, bound, 50)):
        for weight in range(1, bound - closing):
            begun = patterns(n * time, weight, 1, min(0, weight - 1 - r * time) * math.log(q))
            supports += begun * patterns(n, bound - 1 - weight)
    return supports * (200 + 10 * (span * r) ** 2)


def least_weight(field: Field, checks: Array, bound: int, blocks: int | None = 1, closing: int = 1) -> int:
    """The distance, or the bound if that is less. A word's last block is known to weigh at least `closing`.

    In a word, the first symbol's column is spanned by the others' columns. So a support is kept as remainders modulo
    those: of each unit vector, and (last) of the first column. Pivots are the earliest checks, so what remains on a
    block's checks when the block ends can never be cancelled. Checks beyond `blocks` are left out.
    """
    span, r, n = checks.shape
    columns, size = checks.reshape(span * r, n).T, r * min(span, blocks or span)
    stack = [(0, np.eye(size + 1, size, dtype=field.dtype)[None], np.zeros(1, int))]
    while stack:
        place, supports, weights = stack.pop()
        (time, position), size, each = divmod(place, n), supports.shape[2], np.arange(len(supports))
        new = field.total(field.multiply(supports[:, :-1], columns[position, :size, None]))
        pivots = (new != 0).argmax(axis=1)
        unit = field.multiply(new, field.subtract(0, field.inverse[new[each, pivots, None]]))
        grown = field.add(supports, field.multiply(supports[each, :, pivots, None], unit[:, None]))
        grown[weights == 0, :-1], grown[weights == 0, -1] = supports[weights == 0, :-1], new[weights == 0]
        bound = int((weights + 1)[~grown[:, -1].any(axis=1)].min(initial=bound))
        supports, weights = np.concatenate([supports, grown]), np.concatenate([weights, weights + 1])
        is_open = weights + 1 < bound
        if position == n - 1:
            is_open = (weights > 0) & (weights + closing < bound) & ~supports[:, -1, :r].any(axis=1)
            later, size = supports[:, r:, r:], r * min(span, blocks - time - 1 if blocks else span)
            supports = np.tile(np.eye(size + 1, size, dtype=field.dtype), (len(later), 1, 1))
            supports[:, [*range(later.shape[2]), -1], : later.shape[2]] = later
        parts = batches(is_open.nonzero()[0], size**2)
        stack += [(place + 1, supports[part], weights[part]) for part in parts if len(part)]
    return bound


def search_convolutional_code(field: Field, rows: list[Array], blocks: int | None, reason: Reason, bound: int) -> None:
    """By the cheaper enumeration. `rows` are reduced, and the estimate takes a path to meet each check by chance."""
    q, n, k, degree = field.order, rows[0].shape[1], len(rows), sum(len(row) - 1 for row in rows)
    require(reason["below"] is None or integer(reason["below"], 0) >= bound, "the search stopped short")
    require(bound <= sum(map(np.count_nonzero, rows)), LIGHTER)
    most, times = (bound // 2, 4 * bound) if blocks is None else (bound - 1, min(blocks, 4 * bound))
    paths = sum(patterns(n * time, most, q - 1, (k - n) * time * math.log(q)) for time in range(1, times))
    steps = patterns(k, k, q) * (1 + min(paths, q**degree * (blocks or 1)) / (q - 1)) * (100 + 2 * n)
    checks = kernel(field, rows, n) if steps > 1e6 + support_steps(q, (1, n - k, n), bound, 1) else []
    # Checks of a lower degree would admit more words. Minimal ones have full rank at D = 0, so cut words continue.
    if checks and sum(len(row) - 1 for row in checks) == degree:
        sliding = np.stack([np.pad(row, ((0, max(map(len, checks)) - len(row)), (0, 0))) for row in checks], axis=1)
        closing = 1 if blocks else least_weight(field, np.array([[row[-1] for row in checks]]), bound)
        if (by_supports := support_steps(q, sliding.shape, bound, blocks, closing)) < steps:
            afford(by_supports)
            return require(least_weight(field, sliding, bound, blocks, closing) == bound, LIGHTER)
    afford(steps)
    rows = rows if degree else [np.vstack([rows[0], 0 * rows[0]]), *rows[1:]]  # A state needs at least one cell.
    return try_beginnings(field, rows, bound, blocks) if blocks else try_paths(field, rows, bound)
