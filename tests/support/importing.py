"""Importing and exporting in tests, through the same services as the pages."""

from reporting.core.spreadsheet import csv_chunks
from reporting.imports.export import header_of, rows_of
from reporting.imports.kind import all_kinds
from reporting.imports.mapping import checked_mapping
from reporting.imports.services import check_import, commit_import, new_import, open_file

ADD_SPECIES = {"species": {"*": "+"}}


def import_file(fishery, key, content, *, dry_run=False, **mapping):
    kind = all_kinds()[key]
    content = content.encode() if isinstance(content, str) else content
    upload = new_import(fishery=fishery, kind=kind, file_name="test.csv", content=content, actor=None)
    table = open_file(upload=upload, mapping=checked_mapping(mapping, kind), recall=True)
    (check_import if dry_run else commit_import)(upload=upload, table=table)
    return upload


def problems_of(upload):
    return [(row, column, cause) for row, column, _text, cause in upload.faults["problems"]]


def exported(fishery, key):
    kind = all_kinds()[key]
    return b"".join(csv_chunks(header_of(kind, fishery), rows_of(kind, fishery))).decode()
