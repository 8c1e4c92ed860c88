"""Lowers the sentences of a bookings file."""
