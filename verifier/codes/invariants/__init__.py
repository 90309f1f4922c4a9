"""The numbers that are found by search. Each is a subclass of `base.Invariant`, in a module of its own."""
