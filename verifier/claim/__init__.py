"""The claim model and its loader."""
