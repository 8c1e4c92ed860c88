"""From a syntax tree and its tables to the core model, and from there to MiniZinc text."""
