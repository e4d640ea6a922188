"""The `assess` command: a file in, an estimate out, with no Django and no database."""
