"""Shorthand for tests of interviews and of the estimates built on them."""

from datetime import date

from assessment.display.blocks import table_of
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.services import submit_sheet
from reporting.surveys.drafts import CatchDraft, InterviewDraft
from reporting.surveys.services import record_interview

DAY = date(2024, 6, 10)


def meet(species, kept=0, *, date=DAY, anglers=1, **answers):
    draft = InterviewDraft(date=date, anglers=anglers, catches=[CatchDraft(species, kept)], **answers)
    return record_interview(fishery=species.fishery, draft=draft, actor=None)[0]


def post(species, kept=0, released=0, *, date=DAY, channel="mail", **trip):
    lines = [LineDraft(species_id=species.pk, kept=kept, released=released)]
    draft = SheetDraft(date=date, lines=lines, **trip)
    return submit_sheet(fishery=species.fishery, draft=draft, channel=channel, actor=None).sheet


def tables_of(sections):
    blocks = [block for section in sections for block in section.blocks]
    tables = map(table_of, blocks)
    return {table.key: table for table in tables}


def column(table, key):
    return [row.get(key) for row in table.rows]
