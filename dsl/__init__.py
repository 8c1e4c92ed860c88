"""From the text of a rule file to its syntax tree, and the diagnostics that every stage reports."""
