"""Source code that builds a matrix. It is read as data: only the forms listed here have a meaning, and nothing runs."""
