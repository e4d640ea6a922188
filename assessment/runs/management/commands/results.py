import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from assessment.runs.results import Results, Stored
from reporting.fishery.management.choosing import chosen_fisheries


class Command(BaseCommand):
    help = "Print a fishery's latest results."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--fishery", metavar="SLUG", required=True)
        parser.add_argument(
            "--json", action="store_true", help="print whole results, as `assess --json` does"
        )

    def handle(self, *args: Any, fishery: str, **options: Any) -> None:
        results = Results.latest(chosen_fisheries(fishery)[0])
        if options["json"]:
            self.stdout.write(json.dumps([stored.as_json() for stored in results.fits()], indent=2))
        elif results.run is None:
            self.stdout.write("There has been no run yet. `creelbook nightly` makes one.")
        else:
            self.stdout.write(f"{results.run}, {results.run.finished_at:%Y-%m-%d %H:%M} UTC. Limits are 95%.")
            for stored in results.fits():
                self.stdout.write("\n".join(["", _heading(stored), *_lines(stored)]))


def _heading(stored: Stored) -> str:
    stage = f"stage {stored.stage}" if stored.stage else None
    parts = [stored.method, stored.species and stored.species.slug, stored.season or stage, stored.key]
    old = f" (failed; as fitted on {stored.fit.fitted_at:%Y-%m-%d})" if stored.stale else ""
    return ", ".join(str(part) for part in parts if part) + old


def _lines(stored: Stored) -> list[str]:
    lines = [] if stored.ok else [f"No estimate. {stored.result['reason']}"]
    # As on the pages, the index has its wide limits.
    index = {
        f"index {row['year']}": {
            "value": row["value"],
            "lower": row["wide_lower"],
            "upper": row["wide_upper"],
        }
        for row in stored.series.get("index", ())
    }
    for name, figures in (stored.estimates | index).items():
        value, se, lower, upper = (_number(figures.get(part)) for part in ("value", "se", "lower", "upper"))
        error = f" ± {se}" if se else ""
        limits = f" ({lower or '?'} to {upper or 'no limit'})" if lower or upper else ""
        lines.append(f"{name}: {value or '-'}{error}{limits}")
    lines += [f"Warning: {warning['message']}" for warning in stored.result["warnings"]]
    return [f"  {line}" for line in lines]


def _number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
