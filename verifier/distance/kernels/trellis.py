"""The inner loop of the trellis search: Dijkstra's algorithm with a bucket per weight.

One hash table serves both directions. A slot is a state and then a label per side: 0, or
weight * 2^32 + node. A node is a state, its parent, the branch taken, and the next node in its bucket.
"""

import numpy as np

from verifier.algebra.field import Array
from verifier.distance.bounds import reserve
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

DONE, PAUSED, MET = 0, 1, 2
_PARENT, _BRANCH, _NEXT = -3, -2, -1
_NONE, _FIRST_NODE = 0, 3
"""Nodes 1 and 2 are the zero state on each side."""
_SUPERSEDED = np.uint64(2**63)
_ONE = np.uint64(1)
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


@inline
def _find(table: Array, states: Array, row: int) -> int:
    """The slot of the state `states[row]`, or the empty slot where it belongs."""
    size = table.shape[1] - 2
    mixed = np.uint64(0)
    for word in range(size):
        mixed = (mixed ^ states[row, word]) * _GOLDEN_RATIO
    slot = np.int64(mixed >> np.uint64(64 - popcount(np.uint64(len(table) - 1))))
    while table[slot, size] | table[slot, size + 1]:
        word = 0
        while word < size and table[slot, word] == states[row, word]:
            word += 1
        if word == size:
            break
        slot = (slot + 1) & (len(table) - 1)
    return int(slot)


@kernel(words(2), words(2))
def _rehash(old: Array, new: Array) -> None:
    for row in range(len(old)):
        if old[row, -1] | old[row, -2]:
            slot = _find(new, old, row)
            for word in range(old.shape[1]):
                new[slot, word] = old[row, word]


class Graph:
    """The states reached so far."""

    def __init__(self, state_words: int, heaviest: int) -> None:
        self.table = np.zeros((1 << 10, state_words + 2), dtype=np.uint64)
        self.nodes = np.zeros((1 << 9, state_words + 3), dtype=np.uint64)
        self.buckets = np.zeros((2, heaviest + 1), dtype=np.int64)
        self.buckets[:, 0] = 1, 2
        self.counts = np.array([_FIRST_NODE])

    def make_room(self, new_nodes: int) -> None:
        """The table has two slots per node, so it is at most half full."""
        needed = int(self.counts[0]) + new_nodes
        if needed <= len(self.nodes):
            return
        growth = 1 << (needed // len(self.nodes)).bit_length()
        reserve((growth + 1) * (self.table.nbytes + self.nodes.nbytes))
        nodes = np.zeros((growth * len(self.nodes), self.nodes.shape[1]), dtype=np.uint64)
        nodes[: len(self.nodes)] = self.nodes
        table = np.zeros((2 * len(nodes), self.table.shape[1]), dtype=np.uint64)
        _rehash(self.table, table)
        self.nodes, self.table = nodes, table

    def branches(self, node: int) -> list[int]:
        """The branches that lead from the zero state to a node."""
        path = []
        while node >= _FIRST_NODE:
            path.append(int(self.nodes[node, _BRANCH]))
            node = int(self.nodes[node, _PARENT])
        return path[::-1]


@inline
def _may_start(branch: int, side: int, q: int) -> bool:
    """A word starts with a nonzero input, and forwards it can be scaled so that one symbol is 1."""
    while branch >= q:
        branch //= q
    return branch == 1 or (branch > 1 and side == 1)


@kernel(INT, INT, INT, INT, INT, INT, MASKS, words(2), words(2), words(2), words(2), ints(2), ints(1), INT)
def expand(
    side: int,
    radius: int,
    cap: int,
    best: int,
    blocks: int,
    q: int,
    masks: Masks,
    of_state_bit: Array,
    of_input: Array,
    table: Array,
    nodes: Array,
    buckets: Array,
    counts: Array,
    quota: int,
) -> tuple[int, int, tuple[int, int, int]]:
    """Expand one side's nodes of weight `radius`, storing those reached at a weight below `cap`.

    With `blocks`, the state's last word is the time, and a path ends after so many steps.
    On MET, the result names a path lighter than `best`: a node, a branch, and the other side's node.
    """
    size, width = table.shape[1] - 2, of_input.shape[1]
    scratch = np.zeros((2, width), dtype=np.uint64)
    work = met_node = met_branch = met_other = 0
    while buckets[side, radius] != _NONE:
        if work >= quota or counts[0] + len(of_input) > len(nodes):
            return PAUSED, work, (0, 0, 0)
        node = buckets[side, radius]
        buckets[side, radius] = nodes[node, _NEXT]
        if nodes[node, _PARENT] == _SUPERSEDED:
            continue
        work += len(of_input)
        for word in range(width):
            scratch[0, word] = 0
        for source in range(len(of_state_bit) // 64):
            bits = nodes[node, source]
            while bits:
                bit = 64 * source + popcount(~bits & (bits - _ONE))
                bits &= bits - _ONE
                for word in range(width):
                    scratch[0, word] = add_words(scratch[0, word], of_state_bit[bit, word], masks)

        for branch in range(len(of_input)):
            if node < _FIRST_NODE and not _may_start(branch, side, q):
                continue
            weight = radius
            for word in range(size, width):
                weight += word_weight(add_words(scratch[0, word], of_input[branch, word], masks), masks)
            if weight >= best:
                continue
            ended = True
            for word in range(size):
                scratch[1, word] = add_words(scratch[0, word], of_input[branch, word], masks)
                ended &= scratch[1, word] == 0
            if blocks:
                scratch[1, size - 1] = nodes[node, size - 1] + _ONE
                ended = np.int64(scratch[1, size - 1]) == blocks
            if ended:
                best, met_node, met_branch, met_other = weight, node, branch, _NONE
                continue
            slot = _find(table, scratch, 1)
            own, other = int(np.int64(table[slot, size + side])), int(np.int64(table[slot, size + 1 - side]))
            if other and weight + (other >> 32) < best:
                best, met_node, met_branch, met_other = (
                    weight + (other >> 32),
                    node,
                    branch,
                    other & 0xFFFFFFFF,
                )
            if weight >= cap or (own and own >> 32 <= weight):
                continue
            if own:
                nodes[own & 0xFFFFFFFF, _PARENT] = _SUPERSEDED
            new = counts[0]
            counts[0] += 1
            for word in range(size):
                table[slot, word] = nodes[new, word] = scratch[1, word]
            table[slot, size + side] = weight << 32 | new
            nodes[new, _PARENT], nodes[new, _BRANCH], nodes[new, _NEXT] = node, branch, buckets[side, weight]
            buckets[side, weight] = new
        if met_node:
            return MET, work, (met_node, met_branch, met_other)
    return DONE, work, (0, 0, 0)
