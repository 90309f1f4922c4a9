"""Lower bounds that need no search. Each looks for its structure in the code at hand, however that was typed."""
