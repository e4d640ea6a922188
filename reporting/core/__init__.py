"""Building blocks that know nothing of fishing: forms, CSV, mail, rate limits and API errors."""
