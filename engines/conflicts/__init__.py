"""Finds the rules that clash when there is no schedule."""
