from django.core.exceptions import ValidationError


class RefusedError(ValidationError):
    """A well-formed request that cannot be met as things stand. The API answers 409 with its code."""
