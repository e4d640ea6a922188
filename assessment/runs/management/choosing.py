from django.core.management import CommandError

from reporting.fishery.models import Fishery


def fishery_named(slug: str) -> Fishery:
    if fishery := Fishery.objects.filter(slug=slug).first():
        return fishery
    known = ", ".join(Fishery.objects.values_list("slug", flat=True)[:20]) or "none"
    raise CommandError(f"There is no fishery '{slug}'. Fisheries here: {known}.")
