"""Django's PostgreSQL backend, with a pool that is ready again as soon as a restarted server is."""
