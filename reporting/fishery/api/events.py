from typing import Any

import django_filters
from rest_framework import generics, serializers

from reporting.core.filters import WholeFilter
from reporting.fishery.models import AuditEvent, Role, Verb
from reporting.fishery.rest import FisheryAPIView


class EventSerializer(serializers.ModelSerializer[AuditEvent]):
    actor = serializers.CharField(
        allow_null=True, help_text="Null for the system, or for one with no account."
    )
    verb = serializers.ChoiceField(Verb.values)
    subject_type = serializers.CharField(help_text="Such as `sheets.sheet`.")
    details = serializers.DictField(help_text="A correction holds `before` and `after`.")

    class Meta:
        model = AuditEvent
        fields = ["id", "at", "actor", "verb", "subject_type", "subject_id", "details"]


class EventFilter(django_filters.FilterSet):
    after = WholeFilter("id", "gt", help_text="Events after the one with this `id`.")
    verb = django_filters.ChoiceFilter(choices=Verb.choices)

    class Meta:
        model = AuditEvent
        fields = ["subject_type", "subject_id"]


class Events(FisheryAPIView, generics.ListAPIView[Any]):
    """The audit log: every change, oldest first."""

    read_role = Role.MANAGER
    queryset = AuditEvent.objects.select_related("actor")
    serializer_class = EventSerializer
    filterset_class = EventFilter
