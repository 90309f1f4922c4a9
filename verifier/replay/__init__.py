"""The independent check of witness words. It computes on galois alone, and shares nothing with the searches."""
