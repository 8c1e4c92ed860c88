"""Runs MiniZinc solvers, native or portable."""
