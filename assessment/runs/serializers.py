from typing import Any

from rest_framework import serializers

from assessment.methods.catalogue import METHODS
from assessment.runs.models import Run
from reporting.core.json_only import LARGEST_ID


class RunSerializer(serializers.ModelSerializer[Run]):
    problems = serializers.ListField(
        child=serializers.DictField(), help_text="The models that failed, and why."
    )
    is_published = serializers.BooleanField(help_text="The public page shows it.")

    class Meta:
        model = Run
        fields = [
            *("id", "state", "night", "queued_at", "started_at", "finished_at", "percent"),
            *("models_done", "refitted", "software", "problems", "is_published"),
        ]
        extra_kwargs = {"night": {"help_text": "Null for a run that somebody asked for."}}


class RunChoice(serializers.Serializer[Any]):
    run = serializers.IntegerField(
        min_value=1,
        max_value=LARGEST_ID,
        required=False,
        help_text="A finished run. The latest, unless given.",
    )
    species = serializers.CharField(required=False, help_text="Its code.")


class ResultChoice(RunChoice):
    method = serializers.ChoiceField(sorted(METHODS), required=False)
    year = serializers.IntegerField(required=False, help_text="Leaves out results that span the years.")
    stage = serializers.IntegerField(required=False)


class EstimateSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(allow_null=True)
    se = serializers.FloatField(allow_null=True, help_text="The standard error.")
    lower = serializers.FloatField(allow_null=True, help_text="The lower 95% limit.")
    upper = serializers.FloatField(allow_null=True, help_text="The upper 95% limit; null if there is none.")


class NoticeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    template = serializers.CharField(help_text="The message, with a placeholder for each of `params`.")
    params = serializers.DictField()


class ResultSerializer(serializers.Serializer[Any]):
    """One result, as `creelbook results --json` prints it."""

    method = serializers.CharField()
    species = serializers.CharField(allow_null=True)
    year = serializers.IntegerField(allow_null=True)
    stage = serializers.IntegerField(allow_null=True)
    key = serializers.CharField(help_text="Tells apart one method's results for the same species and season.")
    practice = serializers.BooleanField()
    stale = serializers.BooleanField(help_text="The model failed in this run, and this is its last good fit.")
    fitted_at = serializers.DateTimeField()
    options = serializers.DictField()
    status = serializers.ChoiceField(["ok", "no_estimate"])
    reason = serializers.CharField(allow_null=True, help_text="Why there is no estimate.")
    reason_detail = NoticeSerializer(allow_null=True)
    warnings = NoticeSerializer(many=True)
    estimates = serializers.DictField(child=EstimateSerializer())
    series = serializers.DictField(child=serializers.ListField(child=serializers.DictField()))
    details = serializers.DictField()


class OfRunSerializer(serializers.Serializer[Any]):
    run = serializers.IntegerField(allow_null=True, help_text="Null until a run has finished.")
    finished_at = serializers.DateTimeField(allow_null=True)


class ResultsSerializer(OfRunSerializer):
    results = ResultSerializer(many=True)
