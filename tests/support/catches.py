from reporting.fishery.records import add_records
from reporting.licences.models import OutsideSale, Product
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.sheets.models import Channel
from reporting.sheets.services import submit_sheet


def report(species, day, fish, *, anglers=1, hours=None, **line):
    """One party's sheet, with all its fish kept."""
    lines = [LineDraft(species_id=species.pk, kept=fish, **line)] if fish else []
    draft = SheetDraft(date=day, anglers=anglers, hours=hours, lines=lines)
    submit_sheet(fishery=species.fishery, draft=draft, channel=Channel.PAPER, actor=None)


def sell(fishery, day, licences):
    product = Product.objects.get_or_create(fishery=fishery, slug="day", name_en="Day", price_minor=1000)[0]
    sale = OutsideSale(fishery=fishery, date=day, product=product, quantity=licences)
    add_records(records=[sale], actor=None)
