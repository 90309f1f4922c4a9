"""Slow, obvious computations on galois's arithmetic. They share no code with the verifier."""

import heapq
import math
from functools import cache
from itertools import combinations, product

import galois
import numpy as np


@cache
def galois_field(q):
    return galois.GF(q, compile="python-calculate")


@cache
def tables(q):
    elements = galois_field(q).elements
    return np.array(elements[:, None] + elements, dtype=int), np.array(elements[:, None] * elements, dtype=int)


def times(q, left, right):
    add, mul = tables(q)
    result = np.zeros((len(left), right.shape[1]), dtype=int)
    for column, row in zip(left.T, right, strict=True):
        result = add[result, mul[column[:, None], row]]
    return result


def all_vectors(q, length):
    return np.array(list(product(range(q), repeat=length)), dtype=int).reshape(q**length, length)


def weight_distribution(q, rows):
    words = np.unique(times(q, all_vectors(q, len(rows)), rows), axis=0)
    return np.bincount(np.count_nonzero(words, axis=1), minlength=rows.shape[1] + 1).tolist()


def min_distance(q, rows):
    weights = np.count_nonzero(times(q, all_vectors(q, len(rows)), rows), axis=1)
    return min(weights[weights > 0].tolist(), default=math.inf)


def column_distance(q, blocks, j):
    """`blocks[t]` is the coefficient of D^t."""
    _, k, n = blocks.shape
    sliding = np.zeros(((j + 1) * k, (j + 1) * n), dtype=int)
    for time, delay in product(range(j + 1), range(len(blocks))):
        if time + delay <= j:
            sliding[time * k :][:k, (time + delay) * n :][:, :n] = blocks[delay]
    inputs = all_vectors(q, (j + 1) * k)
    return int(np.count_nonzero(times(q, inputs[inputs[:, :k].any(axis=1)], sliding), axis=1).min())


def free_distance(q, blocks):
    """Dijkstra's algorithm on the whole shift register, and on whether any output was nonzero yet."""
    span, k, n = blocks.shape
    inputs = all_vectors(q, k)
    start = (0,) * (k * (span - 1))
    queue, seen = [(0, start)], set()
    while queue:
        weight, state = heapq.heappop(queue)
        if weight and state == start:
            return weight
        if (state, weight > 0) not in seen:
            seen.add((state, weight > 0))
            registers = np.hstack([inputs, np.tile(np.array(state, dtype=int), (len(inputs), 1))])
            weights = np.count_nonzero(times(q, registers, blocks.reshape(span * k, n)), axis=1)
            for register, step in zip(registers.tolist(), weights.tolist(), strict=True):
                heapq.heappush(queue, (weight + step, tuple(register[: len(start)])))
    return math.inf


def free_distance_of_one_row(p, blocks):
    """Over a prime field: Bellman-Ford on every state at once, which is quick enough for 13^5 of them."""
    span = len(blocks)
    register = np.indices((p,) * span, sparse=True)
    steps = sum(sum(tap * cell for tap, cell in zip(taps, register, strict=True)) % p != 0 for taps in blocks[:, 0].T)
    steps = steps.astype(np.int16).reshape(p, -1)
    to_zero = np.full(p ** (span - 1), 999, dtype=np.int16)
    to_zero[0] = 0
    while True:
        through = steps + np.repeat(to_zero, p).reshape(p, -1)
        if (through.min(axis=0) == to_zero).all():
            return int(through[1:, 0].min())
        to_zero = through.min(axis=0)


def full_size_minors(q, blocks):
    field = galois_field(q)
    _, k, n = blocks.shape

    def determinant(rows, columns):
        total = galois.Poly.Zero(field) if rows else galois.Poly.One(field)
        for i, column in enumerate(columns):
            entry = galois.Poly(field(blocks[:, rows[0], column]), order="asc")
            term = entry * determinant(rows[1:], columns[:i] + columns[i + 1 :])
            total = total - term if i % 2 else total + term
        return total

    return [determinant(tuple(range(k)), columns) for columns in combinations(range(n), k)]
