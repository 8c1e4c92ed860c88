"""Everything that looks for a schedule, or for the reason that there is none."""
