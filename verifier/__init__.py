"""Audit coding-theory papers: claim files in, a verdict per claim out."""

__version__ = "0.1.0"
