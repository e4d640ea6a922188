"""What goes into an archive, and on whose terms."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from assessment.reports.darwin_core.places import Place, places_of
from reporting.fishery.models import Fishery, Season, Species
from reporting.sheets.models import Sheet
from reporting.sheets.models.sheets import SheetQuerySet


class Licence(NamedTuple):
    title: str
    address: str


# The three that GBIF accepts.
LICENCES = {
    "cc0": Licence("Public Domain (CC0 1.0)", "http://creativecommons.org/publicdomain/zero/1.0/legalcode"),
    "cc-by": Licence(
        "Creative Commons Attribution (CC-BY) 4.0 License",
        "http://creativecommons.org/licenses/by/4.0/legalcode",
    ),
    "cc-by-nc": Licence(
        "Creative Commons Attribution Non Commercial (CC-BY-NC) 4.0 License",
        "http://creativecommons.org/licenses/by-nc/4.0/legalcode",
    ),
}


@dataclass(frozen=True, kw_only=True)
class Dataset:
    fishery: Fishery
    licence: Licence
    publisher: str
    email: str = ""
    country: str = ""
    season: Season | None = None

    @property
    def water(self) -> str:
        return self.fishery.name_en or self.fishery.name_ja

    @property
    def title(self) -> str:
        label = "SIMULATED DATA: " if self.fishery.is_simulated else ""
        period = f", {self.season.year} stage {self.season.stage}" if self.season else ""
        return f"{label}Angling trips and catches at {self.water}{period}"

    @cached_property
    def species(self) -> list[Species]:
        """GBIF takes no record without a scientific name."""
        return list(Species.objects.filter(fishery=self.fishery).exclude(scientific_name=""))

    @cached_property
    def places(self) -> dict[int | None, Place]:
        return places_of(self.fishery, self.water)

    def trips(self) -> SheetQuerySet:
        sheets = Sheet.objects.counted().filter(fishery=self.fishery, date__lte=self.fishery.today())
        for practice in Season.objects.filter(fishery=self.fishery, is_practice=True):
            sheets = sheets.exclude(date__range=practice.dates)
        return sheets.filter(date__range=self.season.dates) if self.season else sheets
