from datetime import date
from uuid import uuid4

from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.services import submit_sheet

DAY = date(2024, 6, 2)


def fish(species, **values):
    """One released fish, unless told otherwise."""
    return LineDraft(species_id=species.pk, **{"released": 0 if "kept" in values else 1} | values)


def store(fishery, *lines, channel="paper", **trip):
    draft = SheetDraft(lines=lines, **{"date": DAY} | trip)
    return submit_sheet(fishery=fishery, draft=draft, channel=channel, actor=None).sheet


def form_data(*lines, **trip):
    """What a browser posts for a sheet."""
    data = {"uuid": uuid4(), "date": DAY, "anglers": 1, "lines-TOTAL_FORMS": len(lines)} | trip
    for index, line in enumerate(lines):
        data |= {f"lines-{index}-{name}": value for name, value in line.items()}
    return data
