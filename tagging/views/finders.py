"""The pages that the finder of a tag opens by secret link, with no sign-in."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from reporting.fishery.access import FisheryRequest, secret_link
from reporting.fishery.models import Fishery, Zone
from tagging.followers import follow_fish, stop_following
from tagging.forms import FollowForm
from tagging.maps import Move, zone_map
from tagging.models import Fate, Follower, Recapture
from tagging.stories import is_identified, story_of, with_stories


@secret_link
def story(request: FisheryRequest, fishery: Fishery, secret: str) -> HttpResponse:
    recapture = get_object_or_404(with_stories(Recapture.objects.filter(fishery=fishery)), secret=secret)
    fish = recapture.release if is_identified(recapture) else None
    others = Recapture.objects.filter(release=fish, study__isnull=False).exclude(pk=recapture.pk)
    catches = list(others.order_by("date").values_list("date", "fate")) if fish else []
    swims_on = all(fate == Fate.RELEASED for _date, fate in [*catches, (recapture.date, recapture.fate)])
    can_follow = fish is not None and swims_on

    data = request.POST if request.method == "POST" else None
    form = FollowForm(data, initial={"email": getattr(request.user, "email", "")})
    if can_follow and form.is_valid():
        follow_fish(recapture=recapture, email=form.cleaned_data["email"], language=get_language())
        messages.success(request, _("We will write when this fish is caught again."))
        return redirect(request.path)

    context = {
        "story": story_of(recapture),
        "other_days": sorted({day for day, _fate in catches} - {recapture.date}),
        "follower": Follower.objects.filter(recapture=recapture).first(),
        "form": form if can_follow else None,
        "map": None,
    }
    if fish and fish.zone and recapture.zone:
        notes = {recapture.zone.pk: _("You caught it here")} | {fish.zone.pk: _("Tagged here")}
        zones = Zone.objects.filter(fishery=fishery)
        context["map"] = zone_map(zones, moves=[Move(fish.zone, recapture.zone)], notes=notes)
    return render(request, "tagging/story.html", context)


@secret_link
def unfollow(request: FisheryRequest, fishery: Fishery, secret: str) -> HttpResponse:
    """Only a POST stops the mail, because mail scanners open every link."""
    followers = Follower.objects.filter(recapture__fishery=fishery).select_related("recapture")
    follower = followers.filter(secret=secret).first()
    if follower and request.method == "POST":
        stop_following(follower=follower)
        return redirect(request.path)
    return render(request, "tagging/unfollow.html", {"follower": follower})
