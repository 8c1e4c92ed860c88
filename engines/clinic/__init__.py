"""Finds appointment times for a clinic session."""
