"""What the sales say: the return rate, use of the cap and effort. Dates are inclusive."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Sum
from django.db.models.functions import Coalesce, Least

from reporting.fishery.models import Fishery, Season
from reporting.licences import places
from reporting.licences.models import (
    DayState,
    Kind,
    Ticket,
    TicketDay,
    TicketState,
)
from reporting.sheets.models import Channel, DailyTotal, Sheet

BACK = (DayState.RETURNED, DayState.NOT_FISHED)


@dataclass(frozen=True)
class Returns:
    """In angler-days, so a party of three owes three. "Did not fish" is a sheet returned."""

    owed: int = 0
    returned: int = 0

    @property
    def rate(self) -> float | None:
        return self.returned / self.owed if self.owed else None

    @classmethod
    def total(cls, parts: Iterable["Returns"]) -> "Returns":
        days = list(parts)
        return cls(sum(day.owed for day in days), sum(day.returned for day in days))


def returns_by_day(fishery: Fishery, first: date, last: date) -> dict[date, Returns]:
    """A sheet is not yet missing on the day itself, so today counts only what has come back.

    A sheet that names no ticket answers for one that is missing that day, unless it is voluntary.
    A daily total stands for the sheets of its anglers.
    """
    today = fishery.today()
    last = min(last, today)
    owed = Counter(
        dict(
            places.outside_anglers(fishery, first, last, Kind.DAY)
            .values_list("date")
            .annotate(Sum("quantity"))
        )
    )
    back: Counter[date] = Counter()
    days = TicketDay.objects.filter(
        fishery=fishery, date__range=(first, last), state__in=[DayState.OWED, *BACK]
    )
    for day, state, anglers in days.order_by().values_list("date", "state").annotate(Sum("anglers")):
        owed[day] += anglers
        back[day] += anglers if state in BACK else 0
    if owed:
        loose = Sheet.objects.counted().filter(
            fishery=fishery, date__range=(min(owed), max(owed)), ticket_day=None
        )
        back.update(
            dict(
                loose.exclude(channel=Channel.VOLUNTARY)
                .order_by()
                .values_list("date")
                .annotate(Sum("anglers"))
            )
        )
        totals = DailyTotal.objects.filter(fishery=fishery, date__range=(min(owed), max(owed))).order_by()
        back |= Counter(dict(totals.values_list("date").annotate(Max("anglers"))))
    returned = {day: min(back[day], owed[day]) for day in sorted(owed)}
    return {
        day: Returns(count if day == today else owed[day], count)
        for day, count in returned.items()
        if (count if day == today else owed[day])
    }


def season_returns(season: Season) -> Returns:
    """`rate` is None where no licences are recorded."""
    return Returns.total(returns_by_day(season.fishery, *season.dates).values())


@dataclass(frozen=True)
class CapUse:
    """Over the capped days that were open, up to today."""

    days: int
    places: int
    taken: int
    full_days: int

    @property
    def share(self) -> float | None:
        return self.taken / self.places if self.places else None


def cap_use(season: Season, undated: int = 0) -> CapUse | None:
    """None where there is no cap, or no sale is recorded. `undated` day licences took places too."""
    fishery = season.fishery
    days = places.places_by_day(fishery, season.starts_on, min(season.ends_on, fishery.today()))
    capped = [day for day in days if day.cap and day.status != "closed"]
    taken = undated + sum(day.taken for day in capped)
    if not (capped and taken):
        return None
    return CapUse(
        len(capped), sum(day.cap or 0 for day in capped), taken, sum(not day.left for day in capped)
    )


@dataclass(frozen=True)
class SoldEffort:
    """Sales as effort, up to today. Passengers, refunds, no-shows and closed days are left out."""

    # Angler-days on day licences, other sellers' included.
    day_licences: dict[date, int]
    # The days that season holders booked or were checked on. With no cap they need not book.
    permit_days: dict[date, int]
    season_permits: int


def sold_effort(fishery: Fishery, first: date, last: date) -> SoldEffort:
    until = min(last, fishery.today())
    effort: defaultdict[str, Counter[date]] = defaultdict(Counter)
    days = TicketDay.objects.filter(
        fishery=fishery,
        date__range=(first, until),
        state__in=[DayState.OWED, DayState.RETURNED],
        anglers__gt=0,
    )
    # Where the sheet says that fewer fished than booked, the rest did not come.
    fished = Sum(Least("anglers", Coalesce("sheet__anglers", "anglers")))
    for kind, day, anglers in days.order_by().values_list("ticket__kind", "date").annotate(fished=fished):
        effort[kind][day] += anglers
    outside = places.outside_anglers(fishery, first, until, Kind.DAY)
    effort[Kind.DAY].update(dict(outside.values_list("date").annotate(Sum("quantity"))))
    permits = Ticket.objects.filter(
        fishery=fishery, kind=Kind.SEASON, state=TicketState.ISSUED, ends_on__gte=first, starts_on__lte=last
    ).aggregate(sold=Sum("anglers", default=0))
    others = places.outside_anglers(fishery, first, last, Kind.SEASON).aggregate(
        sold=Sum("quantity", default=0)
    )
    return SoldEffort(
        dict(sorted(effort[Kind.DAY].items())),
        dict(sorted(effort[Kind.SEASON].items())),
        permits["sold"] + others["sold"],
    )
