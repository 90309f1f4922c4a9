"""Budgets, workers and the verdict."""
