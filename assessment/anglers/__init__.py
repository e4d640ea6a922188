"""What anglers get back: a water's public page, their logbook, and their own data."""
