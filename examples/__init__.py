"""The rule files that `wardplan new` starts from."""
