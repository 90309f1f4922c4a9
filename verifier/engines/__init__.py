"""Three ways to decide a claim. Each is a module whose `decide` fills in an outcome."""
