"""A run's research bundle: every fit's input, settings and result, and the command that repeats it."""

import json
import shlex
from collections.abc import Iterator
from typing import Any

from django.template.loader import render_to_string
from django.utils.text import slugify

from assessment.methods.catalogue import METHODS, command_line
from assessment.methods.catalogue.spec import flag_for
from assessment.reports.letterhead import finished_at, results_as_issued
from assessment.reports.zipping import Member, zip_chunks
from assessment.runs.models import Run
from assessment.runs.results import Stored
from reporting.core.spreadsheet import csv_chunks

INDEX = ("folder", "method", "species", "year", "stage", "key", "practice", "stale", "status", "software")
# With the decimal mark stated, 1.234 cannot be read as a thousand and more.
READING = ("--decimal", ".", "--json")


def bundle_chunks(run: Run) -> Iterator[bytes]:
    results = results_as_issued(run)
    fits = {_folder(number, stored): stored for number, stored in enumerate(results.fits(), 1)}
    made_at = finished_at(results)
    context = {"fishery": results.fishery, "run": run, "made_at": made_at, "species": results.species}
    readme = render_to_string("assessment/reports/bundle_readme.txt", context)
    return zip_chunks(_members(readme, fits, simulated=results.fishery.is_simulated), made_at)


def _members(readme: str, fits: dict[str, Stored], *, simulated: bool) -> Iterator[Member]:
    yield "README.txt", [readme.encode()]
    commands, index = [], []
    for folder, stored in fits.items():
        about = stored.as_json() | {"folder": folder, "software": stored.fit.software}
        index.append([about[name] for name in INDEX])
        tables = dict(_tables(stored))
        commands.append(_command(stored, folder, list(tables)))
        settings = {name: about[name] for name in (*INDEX[1:], "fitted_at", "options") if name != "status"}
        settings |= {"simulated": simulated, "command": commands[-1]}
        for name, chunks in tables.items():
            yield f"{folder}/{name}.csv", chunks
        yield f"{folder}/settings.json", [_json(settings)]
        yield f"{folder}/result.json", [_json(stored.result)]
    yield "fits.csv", csv_chunks(INDEX, index)
    lines = [f"{command} > {folder}/rerun.json\n" for folder, command in zip(fits, commands, strict=True)]
    yield "rerun.sh", ["".join(["#!/bin/sh\nset -e\n", *lines]).encode()]


def _folder(number: int, stored: Stored) -> str:
    stage = stored.stage and f"stage{stored.stage}"
    parts = (stored.method, stored.species and stored.species.slug, stored.year, stage)
    return f"fits/{number:03}-" + slugify("-".join(str(part) for part in parts if part))


def _tables(stored: Stored) -> Iterator[Member]:
    """Only the columns that the method declares, so that nothing else about a record can leave."""
    for name, spec in METHODS[stored.method].tables(stored.options).items():
        rows = stored.tables.get(name, ())
        if rows or spec.required:
            used = [
                each.name for each in spec.columns if each.required or any(each.name in row for row in rows)
            ]
            yield name, csv_chunks(used, [[row.get(column) for column in used] for row in rows])


def _command(stored: Stored, folder: str, tables: list[str]) -> str:
    words = ["creelbook", "assess", stored.method]
    for name in tables:
        words += [f"{folder}/main.csv"] if name == "main" else [flag_for(name), f"{folder}/{name}.csv"]
    return shlex.join([*words, *command_line(stored.method, stored.options), *READING])


def _json(value: Any) -> bytes:
    return json.dumps(value, indent=2, ensure_ascii=False).encode() + b"\n"
