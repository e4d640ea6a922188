"""What the page's sections share."""

from assessment.display.numbers import notice_text, percent
from assessment.runs.results import Stored


def share(part: float) -> str:
    """Shares of an estimated stock are never known to better than a whole percent."""
    return percent(part if part < 0.01 else round(part, 2))


def warnings_of(stored: Stored) -> list[str]:
    """The method's own, and those about how its input was put together."""
    return [
        notice_text(notice) for notice in (*stored.result["warnings"], *stored.context.get("notices", ()))
    ]


def is_too_low(delury: Stored) -> bool:
    """Some of the season's removals are known to be missing."""
    return any(
        notice["code"] in ("minimum", "no_mean_weight") for notice in delury.context.get("notices", ())
    )
