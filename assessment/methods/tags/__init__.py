"""Population size from tagged fish."""
