"""Immediate hooking mortality: the share of hooked fish that die before release."""

from assessment.methods.bounds import check_within
from assessment.methods.intervals import proportion
from assessment.methods.result import Notice, Result, Table, gettext_noop

NO_FISH = Notice(
    "no_fish", gettext_noop("No fish were observed. Record how many were hooked or held, and how many died.")
)


def hooking(rows: Table, *, table: str = "main") -> Result:
    check_within(rows, "died", "caught", table=table)
    caught, died = sum(row["caught"] for row in rows), sum(row["died"] for row in rows)
    details = {"caught": caught, "died": died}
    if not caught:
        return Result("hooking", details=details, reason=NO_FISH)
    return Result("hooking", {"mortality": proportion(died, caught)}, details=details)
