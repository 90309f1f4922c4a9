"""Looking past a claim's scope for counterexamples and witnesses."""
