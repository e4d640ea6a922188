from drf_spectacular.openapi import AutoSchema


class Schema(AutoSchema):
    """How each route is described in the OpenAPI schema."""
