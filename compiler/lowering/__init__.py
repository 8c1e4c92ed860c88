"""Resolves names and turns each sentence into constraints of the core model."""
