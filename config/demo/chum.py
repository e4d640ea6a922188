"""Four decades of chum salmon, simulated with noise from the poster's values. Its fecundity table is real."""

import numpy as np

from assessment.dashboard.models import EarlierEstimate, Quantity
from assessment.methods.cohorts.simulation import FECUNDITY, RELEASES, simulate_stock
from config.demo.waters import Demo
from reporting.fishery.records import add_records
from reporting.landings.models import CatchAtAge, FecundityAtAge, Stocking

SOURCE = "Suzuki, Watanabe, Hirabayashi and Saito (poster)"
PUBLISHED = {Quantity.JUVENILE_SURVIVAL: 0.04, Quantity.FECUNDITY: 7.68, Quantity.WILD_SHARE: 0.35}


def load(demo: Demo) -> None:
    rng = np.random.default_rng(1973)
    released = rng.lognormal(np.log(RELEASES), 0.04).round(-6).tolist()
    stock = simulate_stock(rng, releases=released, survival_sd=0.12, catch_sd=0.08)
    chum = {"fishery": demo.chum.fishery, "species": demo.chum.species["chum-salmon"]}
    catches = [
        CatchAtAge(**chum, year=row["year"], age=row["age"], catch=round(row["catch"])) for row in stock.catch
    ]
    releases = [Stocking(**chum, year=row["year"], released=row["released"]) for row in stock.releases]
    add_records(records=catches, actor=None)
    add_records(records=releases, actor=None)
    add_records(records=[FecundityAtAge(**chum, **row) for row in FECUNDITY], actor=None)
    EarlierEstimate.objects.bulk_create(
        EarlierEstimate(**chum, year=2011, quantity=quantity, value=value, source=SOURCE)
        for quantity, value in PUBLISHED.items()
    )
