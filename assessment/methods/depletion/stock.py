"""What a fit says about the stock, with the survey's error carried into every limit."""

import math
from dataclasses import dataclass

from assessment.methods.depletion.fit import Fit
from assessment.methods.depletion.season import Season
from assessment.methods.intervals import span, widen
from assessment.methods.result import Estimate


@dataclass(frozen=True)
class Stock:
    season: Season
    catch_se: float

    @property
    def error(self) -> float:
        """The relative standard error of the removals."""
        return self.catch_se / self.season.total_removed

    def population(self, fit: Fit) -> Estimate:
        lower, upper = widen(fit.population, fit.lower, fit.upper, self.error)
        se = None if fit.se is None else math.hypot(fit.se, fit.population * self.error)
        return Estimate(fit.population, se, max(lower, self.season.known_removed), upper)

    def estimates(self, fit: Fit) -> dict[str, Estimate]:
        removed = self.season.total_removed
        fewest = max(fit.lower, removed)
        left = fit.population - removed
        # An error in the total catch moves N and the removals together, so it leaves their ratio alone.
        exploitation = Estimate(removed / fit.population, None, removed / fit.upper, removed / fewest)
        return {
            "population": self.population(fit),
            "catchability": self._catchability(fit.catchability),
            "escapement": Estimate(
                left, None, *widen(left, fewest - removed, fit.upper - removed, self.error)
            ),
            "exploitation": exploitation,
            "angler_share": self._sector(exploitation, float(self.season.removed.sum())),
            "commercial_share": self._sector(exploitation, float(self.season.commercial.sum())),
        }

    def _catchability(self, q: Estimate) -> Estimate:
        if q.se is None:
            return q
        value, lower, upper = span(q)
        return Estimate(value, math.hypot(q.se, value * self.error), *widen(value, lower, upper, self.error))

    def _sector(self, exploitation: Estimate, catch: float) -> Estimate:
        """One sector's share of N. How the removals split between the two depends on the survey."""
        part = catch / self.season.total_removed
        error = self.error * float(self.season.commercial.sum()) / catch if catch else 0.0
        value, lower, upper = (part * share for share in span(exploitation))
        lower, upper = widen(value, lower, upper, error)
        return Estimate(value, None, lower, min(upper, 1.0))
