"""Finite fields, polynomials and matrices."""
