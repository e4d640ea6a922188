"""Catch per unit effort at standard conditions."""
