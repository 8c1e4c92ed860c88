"""MiniZinc predicates and the Jinja templates that call them."""
