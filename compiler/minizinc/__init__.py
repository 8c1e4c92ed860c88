"""Renders a core model as MiniZinc text."""
