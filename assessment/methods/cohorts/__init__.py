"""Methods that follow year classes: VPA, and hatchery against wild juveniles."""
