# ruff: noqa: N999 (Django names a command after its file)
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from reporting.core.spreadsheet import csv_chunks
from reporting.imports.kind import Kind
from reporting.imports.left_out import left_out_table
from reporting.imports.management.base import KindCommand, fishery_and_kind
from reporting.imports.mapping import ADD, ANY, Mapping, checked_mapping
from reporting.imports.models import Import
from reporting.imports.names import may_add
from reporting.imports.reader import DATE_ORDERS, DECIMAL_MARKS, AmbiguousError, TableError
from reporting.imports.reader.table import load
from reporting.imports.services import check_import, commit_import, new_import, open_file

MOST_PROBLEMS = 50
FLAGS = ("date_order", "decimal", "encoding", "worksheet", "leave_out", "add_seasons")


class Command(KindCommand):
    help = "Import a CSV, TSV, XLSX or XLS file. Nothing is stored while a row is bad."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--map", type=Path, metavar="FILE", help="a mapping, as JSON")
        parser.add_argument("--dry-run", action="store_true", help="show the preview and store nothing")
        parser.add_argument("--leave-out", action="store_true", help="store the sound rows without the bad")
        parser.add_argument("--left-out", type=Path, metavar="FILE", help="write the bad rows here as CSV")
        parser.add_argument("--add-names", action="store_true", help="add unknown species, zones and studies")
        parser.add_argument("--add-seasons", action="store_true", help="add seasons for dates that have none")
        parser.add_argument("--date-order", choices=DATE_ORDERS)
        parser.add_argument(
            "--decimal", choices=DECIMAL_MARKS, metavar="MARK", help="the decimal mark: . or ,"
        )
        parser.add_argument("--encoding", help="such as cp1251")
        parser.add_argument("--worksheet", metavar="NAME")

    def handle(self, *args: Any, **options: Any) -> None:
        fishery, kind = fishery_and_kind(options)
        path = options["file"]
        try:
            upload = new_import(
                fishery=fishery, kind=kind, file_name=path.name, content=load(path), actor=None
            )
            table = open_file(upload=upload, mapping=_mapping(kind, options), recall=not options["map"])
        except TableError as error:
            hint = _flag(error.code, error.choices) if isinstance(error, AmbiguousError) else ""
            raise CommandError(f"{error}{hint}") from None
        with timezone.override(fishery.tz):
            (check_import if options["dry_run"] else commit_import)(upload=upload, table=table)
        preview = upload.preview
        self.stdout.write("\n".join(_columns(upload)))
        if "stopped" in preview:
            asked = preview.get("question")
            raise CommandError(
                preview["stopped"] + (_flag(asked["option"], asked["choices"]) if asked else "")
            )
        self.stdout.write("\n".join(_summary(upload)))
        for row, column, _text, cause in upload.faults["problems"][:MOST_PROBLEMS]:
            self.stderr.write(f"Row {row}{column and ', '}{column}: {cause}")
        if options["left_out"]:
            try:
                options["left_out"].write_bytes(b"".join(csv_chunks(*left_out_table(upload, table))))
            except OSError as error:
                self.stderr.write(f"The bad rows could not be written: {error.strerror}.")
        if preview["left_out"] and not upload.mapping.get("leave_out"):
            names = " Map unknown names with --map, or pass --add-names." if preview["unknown"] else ""
            raise CommandError(f"Nothing was stored. Correct the bad rows, or pass --leave-out.{names}")
        self.stdout.write(
            f"Imported. Records stored: {preview['records']:,}." if upload.pk else "Nothing was stored."
        )


def _flag(option: str, choices: tuple[str, ...]) -> str:
    return f" Pass --{option.replace('_', '-')} with one of: {' '.join(choices)}"


def _mapping(kind: Kind, options: dict[str, Any]) -> Mapping:
    try:
        mapping = checked_mapping(json.loads(load(options["map"])), kind) if options["map"] else Mapping()
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise CommandError(f"The mapping is not valid JSON: {error}.") from None
    if options["add_names"]:
        for field in kind.fields():
            if may_add(field):
                mapping.names.setdefault(field.name, {})[ANY] = ADD
    return replace(mapping, **{flag: options[flag] for flag in FLAGS if options[flag]})


def _columns(upload: Import) -> Iterator[str]:
    mapping = Mapping(**upload.mapping)
    used = {
        heading: f"{name} ({mapping.units[name]})" if name in mapping.units else name
        for name, heading in mapping.columns.items()
        if heading
    }
    used |= {
        heading: f"{one['species']}, {one['count']}"
        for heading, one in (mapping.species_columns or {}).items()
    }
    yield "Columns, from the saved mapping:" if upload.outline["recalled"] else "Columns:"
    yield from (f"  {heading} -> {meaning}" for heading, meaning in used.items())
    yield from (f"  every row: {name} = {text}" for name, text in mapping.constants.items())
    if unused := [heading for heading in upload.outline["headings"] if heading not in used]:
        yield f"Not read: {', '.join(unused)}"


def _summary(upload: Import) -> Iterator[str]:
    preview = upload.preview
    yield f"Records: {preview['records']:,}" + (
        f", {' to '.join(preview['days'])}" if preview["days"] else ""
    )
    yield from (f"{title}: {total:,}" for title, total in preview["totals"])
    for species, sums in preview["by_species"]:
        counts = zip(preview["counts"], sums, strict=True)
        yield f"{species}: " + ", ".join(f"{title.lower()} {total:,}" for title, total in counts)
    yield from preview["notes"]
    yield from (f"New: {added}" for added in preview["adds"])
    what = "New season" if upload.mapping.get("add_seasons") else "In no season (--add-seasons adds it)"
    yield from (f"{what}: {season}" for season in preview["seasons"])
    if preview["left_out"]:
        yield f"Bad rows: {preview['left_out']:,}"
