"""Three ways to decide a claim. Each is a module whose `decide(regions, outcome, seed)` fills in an outcome."""
