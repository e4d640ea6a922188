"""Effort and catch from a sample of anglers."""
