"""Deaths from hooking, tagging and harvest."""
