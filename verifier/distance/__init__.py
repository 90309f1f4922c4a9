"""Exact distance searches, their compiled kernels, and the Z3 encodings of the same questions."""
