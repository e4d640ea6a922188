"""The estimators: tables in, frozen results out, and no Django."""
