"""The trips and interviews that a sampled season's estimates rest on."""

from datetime import date
from typing import Any

from django.db.models import QuerySet, Sum

from reporting.fishery.models import Fishery
from reporting.sheets.daily import Catch, Day, daily_catch
from reporting.sheets.models import CatchLine, Sheet
from reporting.sheets.tags import tag_key
from reporting.surveys.models import Interview, InterviewCatch

Dates = tuple[date, date]


def reported_trips(fishery: Fishery, dates: Dates) -> list[Day]:
    """Each sheet as a day of its own, in order. A day known only by its totals is one large party."""
    totals = {day.date: day for day in daily_catch(fishery, dates) if not day.sheets}
    sheets = Sheet.objects.counted().filter(fishery=fishery, date__range=dates)
    trips = _trips(sheets, CatchLine.objects.filter(sheet__in=sheets), "sheet")
    from_sheets = [trip for trip in trips if trip.date not in totals]
    return sorted([*from_sheets, *totals.values()], key=lambda trip: trip.date)


def interviewed_trips(fishery: Fishery, dates: Dates) -> list[Day]:
    """Finished trips that no sheet also reports."""
    interviews = Interview.objects.counted(fishery).filter(date__range=dates)
    return _trips(interviews, InterviewCatch.objects.filter(interview__in=interviews), "interview")


def party_answers(fishery: Fishery, dates: Dates) -> list[dict[str, Any]]:
    """Each party's licence and questionnaire. One met twice in a day under one number answers once."""
    parties = Interview.objects.parties(fishery).filter(date__range=dates).order_by("date", "pk")
    answers: dict[object, dict[str, Any]] = {}
    for pk, day, number, licence, done, anglers in parties.values_list(
        "pk", "date", "reference", "licence", "questionnaire", "anglers"
    ):
        party = answers.setdefault(
            (day, tag_key(number)) if number else pk, {"licence": None, "questionnaire": None}
        )
        given = {"licence": licence or None, "questionnaire": done, "anglers": anglers}
        party |= {name: answer for name, answer in given.items() if answer is not None}
    return list(answers.values())


def _trips(records: QuerySet[Any], lines: QuerySet[Any], owner: str) -> list[Day]:
    rows = records.order_by("date", "pk").values_list("pk", "date", "anglers")
    trips = {pk: Day(day, anglers, angler_hours=0, sheets=1) for pk, day, anglers in rows}
    sums = lines.order_by().values_list(owner, "species").annotate(k=Sum("kept"), r=Sum("released"))
    for pk, species, kept, released in sums:
        # A record may have arrived between the two queries.
        if pk in trips:
            trips[pk].catch[species] = Catch(kept, released)
    return list(trips.values())
