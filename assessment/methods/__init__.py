"""The statistics, as plain functions that work without Django."""
