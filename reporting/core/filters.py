"""Filters that the API's lists share."""

from typing import Any

import django_filters
from django import forms
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field

from reporting.core.json_only import LARGEST_ID


@extend_schema_field(OpenApiTypes.INT)
class WholeFilter(django_filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, **kwargs)


class DatedFilter(django_filters.FilterSet):
    date = django_filters.DateFilter("date")
    date_from = django_filters.DateFilter("date", "gte", help_text="On or after this day.")
    date_to = django_filters.DateFilter("date", "lte", help_text="On or before this day.")


def code_filter(relation: str) -> django_filters.CharFilter:
    return django_filters.CharFilter(f"{relation}__slug", help_text="Its code.")
