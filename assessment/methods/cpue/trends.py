"""The two trend tests: total catch against year, and the index's yearly change."""

import math
from typing import Any

import numpy as np

from assessment.methods.intervals import Floats, exp_or_inf, fit_line, t_quantile, t_test_p


def catch_trend(years: Floats, catches: Floats) -> dict[str, Any] | None:
    """Pearson's correlation, as in the paper. `t` is unbounded when the totals lie on one line."""
    line = fit_line(years, catches)
    if line is None or np.ptp(catches) == 0:
        return None
    t = line.slope / line.slope_se if line.sigma else math.copysign(math.inf, line.slope)
    r = float(np.corrcoef(years, catches)[0, 1])
    return {"r": r, "t": t, "p": t_test_p(t, len(years) - 2), "years": len(years)}


def index_trend(years: Floats, log_index: Floats, covariance: Floats) -> dict[str, Any] | None:
    """A line through the log index. Its error is the scatter about it, but at least the sampling error."""
    line = fit_line(years, log_index)
    if line is None:
        return None
    weights = (years - line.mean_x) / line.sxx
    se = max(line.slope_se, math.sqrt(max(float(weights @ covariance @ weights), 0)))
    margin = t_quantile(len(years) - 2) * se
    percent, lower, upper = (100 * (exp_or_inf(line.slope + side * margin) - 1) for side in (0, -1, 1))
    p = t_test_p(line.slope / se, len(years) - 2) if se else 0.0
    return {"percent": percent, "lower": lower, "upper": upper, "p": p, "years": len(years)}
