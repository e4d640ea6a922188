"""Trips and catches as a Darwin Core Archive: an event core, an occurrence extension and their metadata."""
