"""Population size from a falling catch rate."""
