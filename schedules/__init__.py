"""Schedules, and the scorer that judges every one of them."""
