"""The search for bookings."""
