"""Control flow and built-ins on varying values."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from verifier.algebra.element import Element
from verifier.algebra.polynomial import Poly
from verifier.engines.lifted.operators import LiftedOperators
from verifier.engines.lifted.values import Backend, Filtered, Truth, Varying, VaryingPoly, is_lifted
from verifier.errors import InputError, Unsupported
from verifier.language import syntax
from verifier.language.evaluator import Environment, Evaluator, Thunk, forced
from verifier.language.values import Value, check_items, common_field
from verifier.language.vocabulary import BUILTINS
from verifier.language.vocabulary.conversions import flattened
from verifier.language.vocabulary.registry import Builtin


class LiftedEvaluator(Evaluator):
    ops: LiftedOperators

    def __init__(self, plain: Evaluator, backend: Backend) -> None:
        super().__init__(plain.solver, LiftedOperators(backend))
        self.constants = plain.constants

    def _remembered(self, evaluate: Callable[[Any, Environment], Value], node: syntax.Node, env: Environment) -> Value:
        """Nothing is reused: a value computed under one guard is arbitrary outside it."""
        return evaluate(node, env)

    def where(self, condition: Truth, thunk: Thunk) -> Value | None:
        """Evaluate under a further guard. None if it is reached nowhere, or undefined wherever it is."""
        if condition is True:
            return thunk()
        guard = self.ops.guard
        self.ops.guard = self.ops.both(guard, condition)
        try:
            return None if self.ops.guard is False else thunk()
        except InputError:
            self.ops.fail_where(True)
            return None
        finally:
            self.ops.guard = guard

    def junction(self, every: bool, statements: Iterable[Thunk]) -> Value:
        unsettled: Truth = True
        for statement in statements:
            value = self.where(unsettled, statement)
            if value is None:
                break
            unsettled = self.ops.both(unsettled, value if every else self.ops.negation(value))
            if unsettled is False:
                break
        return unsettled if every else self.ops.negation(unsettled)

    def choose(self, condition: Value, if_true: Thunk, if_false: Thunk) -> Value:
        if type(condition) is bool:
            return super().choose(condition, if_true, if_false)
        a = self.where(condition, lambda: forced(if_true()))
        b = self.where(self.ops.negation(condition), lambda: forced(if_false()))
        if a is None and b is None:
            raise InputError("neither branch has a value")
        return b if a is None else a if b is None else self.ops.select(condition, a, b)

    def unit(self, fold: str, over: syntax.Comprehension, env: Environment) -> Value | None:
        """The term that is tried is no part of the claim, so it may be undefined."""
        undefined = self.ops.undefined
        try:
            return super().unit(fold, over, env)
        except Unsupported:
            return None
        finally:
            self.ops.undefined = undefined

    def comprehension(self, node: syntax.Comprehension, env: Environment) -> Value:
        items: list[tuple[Truth, Value]] = []

        def collect(clause: int, env: Environment, present: Truth) -> None:
            if clause == len(node.clauses):
                items.append((present, self.value(node.body, env)))
                check_items(len(items))
                return
            variable, part = node.clauses[clause]
            if variable is None:
                kept = self.truth(part, env)
                self.where(kept, lambda: collect(clause + 1, env, self.ops.both(present, kept)))
                return
            for inner in self.loop(variable, part, env):
                collect(clause + 1, inner, present)

        collect(0, env, True)
        if all(present is True for present, _ in items):
            return tuple(value for _, value in items)
        return Filtered(tuple(items))

    def apply(self, builtin: Builtin, arguments: list[Value]) -> Value:
        if not is_lifted(tuple(arguments)):
            return super().apply(builtin, arguments)
        first = arguments[0]
        if type(first) is Filtered and builtin.name in ("len", "sum", "prod"):
            absent = int(builtin.name == "prod")
            terms = (self.ops.select(on, 1 if builtin.name == "len" else item, absent) for on, item in first.items)
            return self.apply(BUILTINS["prod" if absent else "sum"], [tuple(terms)])
        if builtin.structural:
            return super().apply(builtin, arguments)
        if all(type(argument) is Varying or not is_lifted(argument) for argument in arguments):
            plain = Evaluator(self.solver)
            if not builtin.needs_search:
                return self.ops.tabulated(builtin, lambda *values: plain.apply(builtin, list(values)), *arguments)
        if builtin.name == "wt":
            weights = (self.apply(builtin, [symbol]) for entry in self._entries(first) for symbol in entry)
            return self.apply(BUILTINS["sum"], [tuple(weights)])
        if builtin.name == "deg":
            return self.apply(BUILTINS["max"], [tuple(map(self._degree, self._entries(first)))])
        raise Unsupported(f"`{builtin.name}` needs the value of a variable")

    def _entries(self, value: Value) -> list[Value]:
        """The coefficients of each entry."""
        entries = flattened(value)
        if not all(type(e) in (Element, Poly, Varying, VaryingPoly) and e.field for e in entries):
            raise Unsupported("an entry is not over a field in every instance")
        common_field(entries)
        return [self.ops.coefficients(entry.field, entry) for entry in entries]

    def _degree(self, coefficients: list[Value]) -> Value:
        degree: Value = -math.inf
        for i, coefficient in enumerate(coefficients):
            degree = self.ops.select(self.ops.equal(coefficient, 0), degree, i)
        return degree
