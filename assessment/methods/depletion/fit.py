"""What every depletion fit returns, and why one may give nothing."""

from dataclasses import dataclass

from assessment.methods.result import Estimate, Notice, gettext_noop

NO_DECLINE = Notice(
    "no_decline",
    gettext_noop(
        "The catch rate does not fall as fish are removed, so depletion gives no estimate. "
        "It needs a season in which a large share of the stock is taken; otherwise tag fish."
    ),
)


@dataclass(frozen=True)
class Fit:
    """`upper` is infinite where the data set no limit."""

    population: float
    se: float | None
    lower: float
    upper: float
    catchability: Estimate
    dispersion: float | None = None
    warnings: tuple[Notice, ...] = ()
