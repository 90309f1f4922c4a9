"""Evaluating an expression on many assignments at once.

A variable becomes a `Varying`: one of finitely many values. Operations on it are functions of the
values' indices. NumPy applies them to batches and Z3 turns them into clauses, so both engines
share one account of the language.
"""
