"""The charr's population in the 1990s, by tagging and gill nets."""

from assessment.dashboard.models import EarlierEstimate
from config.demo.waters import Demo

POPULATIONS = {1995: (13_880, 9_919, 23_110), 1996: (31_635, 21_708, 58_291)}


def load(demo: Demo) -> None:
    lake = demo.shikaribetsu
    EarlierEstimate.objects.bulk_create(
        EarlierEstimate(
            fishery=lake.fishery,
            species=lake.species["miyabe-charr"],
            year=year,
            value=value,
            lower=lower,
            upper=upper,
            source="Quoted by Yoshiyama, Tsuboi and Matsuishi (2017)",
        )
        for year, (value, lower, upper) in POPULATIONS.items()
    )
