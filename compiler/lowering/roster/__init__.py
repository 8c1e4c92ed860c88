"""Lowers the sentences of a roster."""
