"""A person's data, wherever it is held. Each app registers its part in a `personal_data` module."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reporting.accounts.models import User


@dataclass(frozen=True)
class PersonalData:
    key: str
    download: Callable[[User], list[dict[str, Any]]]
    # Removes names, addresses, notes and photos, and keeps the catch.
    erase: Callable[[User], None]


HOLDINGS: dict[str, PersonalData] = {}


def register(holding: PersonalData) -> None:
    HOLDINGS[holding.key] = holding
