"""The demo: three fisheries, simulated from fixed seeds to match the published figures."""
