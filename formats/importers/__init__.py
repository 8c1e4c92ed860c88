"""Turns published benchmark instances into rule files and tables."""
