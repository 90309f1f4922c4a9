"""Enumerations for convolutional codes: of light paths in the trellis, and of supports on the sliding check matrix."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from verifier.replay.codes import kernel
from verifier.replay.field import Field
from verifier.replay.guards import LIGHTER, Array, afford, batches, patterns, require


class _Walk:
    """The paths that leave the zero state, forwards or backwards in time. A state stands for its multiples.

    A register has a cell for each block of each row. A branch fills it, and joins the state that lacks the `entering`
    cells to the state that lacks the `leaving` cells.
    """

    def __init__(self, field: Field, rows: list[Array], forwards: bool) -> None:
        self.field, self.taps, self.radius = field, np.concatenate(rows), 0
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
    """Dijkstra's algorithm from both ends. Each has followed every path lighter than its radius by one more branch.

    Once the radii sum to the bound, a lighter word has a branch that joins two such paths. Only the zero path weighs
    nothing, because the rows are independent.
    """
    walks = [_Walk(field, rows, forwards=True), _Walk(field, rows, forwards=False)]
    for _ in range(bound):
        near, far = sorted(walks, key=lambda walk: len(walk.waiting[walk.radius]))
        while states := near.waiting.pop(near.radius, None):
            sources = {state: near.radius for state in states if near.lightest[state] == near.radius}
            for state, weight in near.branches(sources, bound):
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
            begun = patterns(n * time, weight, 1, q ** max(0, r * time + 1 - weight))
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
    afford(0, 4 * n * size**2 * field.dtype.itemsize)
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
        stack += [
            (place + 1, supports[part], weights[part]) for part in batches(is_open.nonzero()[0], size**2) if len(part)
        ]
    return bound


def search(field: Field, rows: list[Array], bound: int, blocks: int | None) -> None:
    """By the cheaper enumeration. `rows` are reduced, and the estimate takes a path to meet each check by chance."""
    q, n, k, degree = field.order, rows[0].shape[1], len(rows), sum(len(row) - 1 for row in rows)
    require(bound <= sum(map(np.count_nonzero, rows)), LIGHTER)
    most, times = (bound - 1, min(blocks, 4 * bound)) if blocks else (bound // 2, 4 * bound)
    paths = sum(patterns(n * time, most, q - 1, q ** ((n - k) * time)) for time in range(1, times))
    steps = patterns(k, k, q) * (1 + min(paths, q**degree * (blocks or 1)) / (q - 1)) * (100 + 2 * n)
    checks = kernel(field, rows, n) if steps > 1e6 + support_steps(q, (1, n - k, n), bound, 1) else []
    # Checks of a lower degree would admit more words. Minimal ones have full rank at D = 0, so cut words continue.
    if checks and sum(len(row) - 1 for row in checks) == degree:
        span = max(map(len, checks))
        sliding = np.stack([np.pad(row, ((0, span - len(row)), (0, 0))) for row in checks], axis=1)
        closing = 1 if blocks else least_weight(field, np.array([[row[-1] for row in checks]]), bound)
        if (by_supports := support_steps(q, sliding.shape, bound, blocks, closing)) < steps:
            afford(by_supports)
            return require(least_weight(field, sliding, bound, blocks, closing) == bound, LIGHTER)
    afford(steps)
    return try_beginnings(field, rows, bound, blocks) if blocks else try_paths(field, rows, bound)
