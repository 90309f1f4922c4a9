"""Distance questions and finite functions as Z3 queries."""
