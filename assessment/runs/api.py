from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from assessment.runs.models import Publication, Run
from assessment.runs.publishing import publish_run, withdraw_run
from assessment.runs.results import Results
from assessment.runs.serializers import ResultChoice, ResultsSerializer, RunSerializer
from assessment.runs.tasks import request_run
from reporting.core.rest import Conflict, validated
from reporting.core.schema import conflicts
from reporting.fishery.models import Role
from reporting.fishery.rest import FisheryAPIView


class RunView(FisheryAPIView):
    queryset = Run.objects.light().annotate(
        is_published=Exists(Publication.objects.filter(run=OuterRef("pk")))
    )
    serializer_class = RunSerializer

    def as_it_stands(self, run: Run, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=run.pk)).data, status=status)


class Runs(RunView, generics.ListAPIView[Any]):
    """Assessment runs, oldest first."""

    filterset_fields = ["state"]

    @extend_schema(request=None, responses={202: RunSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Ask for a run now.

        Read it until its `state` is neither `queued` nor `running`. Asking again while it waits gives the
        same run. If it ends `unchanged`, the latest results still stand.
        """
        return self.as_it_stands(request_run(fishery=self.fishery, actor=self.user), 202)


class OneRun(RunView, generics.RetrieveAPIView[Any]):
    """One run, with its progress."""


class Publishing(RunView):
    write_role = Role.MANAGER

    @extend_schema(
        operation_id="runs_publish",
        request=None,
        responses={200: RunSerializer, 409: conflicts("not_finished")},
    )
    def put(self, request: Request, slug: str, pk: int) -> Response:
        """Show this run on the public page, in place of any other."""
        run = self.get_object()
        try:
            publish_run(run=run, actor=self.user)
        except ValidationError as refusal:
            raise Conflict(refusal.messages[0], "not_finished") from None
        return self.as_it_stands(run)

    @extend_schema(operation_id="runs_withdraw")
    def delete(self, request: Request, slug: str, pk: int) -> Response:
        """Take this run off the public page."""
        withdraw_run(run=self.get_object(), actor=self.user)
        return Response(status=204)


class ResultsView(FisheryAPIView):
    def results_of(self, run_id: int | None) -> Results:
        if run_id is None:
            return Results.latest(self.fishery)
        return Results(self.fishery, get_object_or_404(Run.objects.done(), fishery=self.fishery, pk=run_id))

    def reply(self, run: Run | None, results: Any) -> Response:
        return Response({"run": run and run.pk, "finished_at": run and run.finished_at, "results": results})


class Estimates(ResultsView):
    @extend_schema(parameters=[ResultChoice], responses=ResultsSerializer)
    def get(self, request: Request, slug: str) -> Response:
        """A run's estimates, with their limits, series and warnings."""
        wanted = validated(ResultChoice(data=request.query_params))
        results = self.results_of(wanted.pop("run", None))
        stored = results.all(wanted["method"]) if "method" in wanted else results.fits()
        found = (each.as_json() for each in stored)
        return self.reply(results.run, [each for each in found if wanted.items() <= each.items()])


urlpatterns = [
    path("runs/", Runs.as_view(), name="runs"),
    path("runs/<int:pk>/", OneRun.as_view(), name="run"),
    path("runs/<int:pk>/publication/", Publishing.as_view(), name="run-publication"),
    path("results/", Estimates.as_view(), name="results"),
]
