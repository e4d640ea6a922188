"""How often each interval holds the truth, in simulated seasons."""
