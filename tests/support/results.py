def codes(result):
    """Of a method's warnings, in order."""
    return [warning.code for warning in result.warnings]
