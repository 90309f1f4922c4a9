"""The expression language: grammar, values, evaluation and vocabulary."""
