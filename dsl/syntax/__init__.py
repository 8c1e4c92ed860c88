"""The syntax tree. Each class takes the children of the grammar rule that bears its name."""
