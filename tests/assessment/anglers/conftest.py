import pytest

from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.models import Channel, Sheet
from reporting.sheets.services import submit_sheet


@pytest.fixture
def trip(fishery, charr, zone, open_season):
    """A sheet with `fish` charr released in the north bay, today unless a date is given."""

    def send(fish, *, by=None, length_mm=None, **sheet):
        lines = [LineDraft(species_id=charr.pk, zone_id=zone.pk, released=fish, length_mm=length_mm)]
        draft = SheetDraft(**{"date": fishery.today(), "anglers": 1, **sheet}, lines=lines if fish else [])
        submit_sheet(fishery=fishery, draft=draft, channel=Channel.PHONE, actor=by)
        Sheet.objects.filter(uuid=draft.uuid).update(angler=by)

    return send
