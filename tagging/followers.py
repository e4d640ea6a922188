"""Earlier finders hear when their fish is caught again, if they asked to."""

from collections.abc import Sequence

from django.db.models import Max
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from reporting.core.mail import absolute_url, queue_mail
from reporting.fishery.models import Fishery
from tagging.models import Fate, Follower, Recapture
from tagging.stories import Journey, days_sentence, growth_sentence


def follow_fish(*, recapture: Recapture, email: str, language: str) -> Follower:
    sightings = Recapture.objects.filter(release=recapture.release, study__isnull=False)
    latest = sightings.aggregate(latest=Max("date", default=recapture.date))["latest"]
    follower, _is_new = Follower.objects.update_or_create(
        recapture=recapture, defaults={"email": email.lower(), "language": language, "told_until": latest}
    )
    return follower


def tell_followers(fishery: Fishery, recaptures: Sequence[Recapture]) -> None:
    """Mail each follower once about the latest of these catches of their fish."""
    latest = {
        each.release.pk: Journey(each.release, each)
        for each in sorted(recaptures, key=lambda each: each.date)
        if each.release and each.counts
    }
    if not latest:
        return
    followers = Follower.objects.filter(recapture__fishery=fishery, recapture__release__isnull=False)
    told = set()
    for follower in followers.select_related("recapture").order_by("pk"):
        journey = latest.get(follower.recapture.release_id or 0)
        if journey is None or journey.recapture.date <= max(follower.told_until, follower.recapture.date):
            continue
        follower.told_until = journey.recapture.date
        follower.save(update_fields=["told_until"])
        if (follower.email, journey.release.pk) not in told:
            told.add((follower.email, journey.release.pk))
            _mail(fishery, follower, journey)


def stop_following(*, follower: Follower) -> None:
    """Someone who found the fish twice stops both with one press."""
    fish = follower.recapture.release_id
    if fish is not None:
        Follower.objects.filter(email=follower.email, recapture__release=fish).delete()
    Follower.objects.filter(pk=follower.pk).delete()


def _mail(fishery: Fishery, follower: Follower, journey: Journey) -> None:
    with translation.override(follower.language):
        # Neither the zone nor the distance is given: either would show another angler's spot.
        context = {
            "fishery": fishery,
            "tag": journey.release.tag,
            "date": journey.recapture.date,
            "sentences": filter(None, [days_sentence(journey), growth_sentence(journey, fishery)]),
            "swims_on": journey.recapture.fate == Fate.RELEASED,
            "stop_url": absolute_url(reverse("tagging:unfollow", args=[fishery.slug, follower.secret])),
        }
        queue_mail(
            to=follower.email,
            subject=_("Your fish, %(tag)s, has been caught again") % context,
            body=render_to_string("tagging/caught_again_mail.txt", context),
        )
