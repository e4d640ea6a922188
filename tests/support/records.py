def fresh(record):
    """The record as it is now stored."""
    return type(record).objects.get(pk=record.pk)
