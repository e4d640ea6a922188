"""Shows sections as a page, or hands out one of their tables or charts."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.http import content_disposition_header

from assessment.display.blocks import Chart, Section, table_of
from assessment.display.vega import picture
from reporting.core.spreadsheet import csv_response

PICTURES = {"svg": "image/svg+xml", "png": "image/png"}


def render_sections(
    request: HttpRequest, template: str, sections: Sequence[Section], context: Mapping[str, Any] | None = None
) -> HttpResponseBase:
    if wanted := request.GET.get("download"):
        return _download(sections, wanted)
    has_charts = any(isinstance(block, Chart) for section in sections for block in section.blocks)
    return render(request, template, {**(context or {}), "sections": sections, "has_charts": has_charts})


def _download(sections: Sequence[Section], wanted: str) -> HttpResponseBase:
    key, _dot, kind = wanted.rpartition(".")
    for block in (block for section in sections for block in section.blocks):
        table = table_of(block)
        if table.key == key and kind == "csv":
            return csv_response(key, table.headings, table.values())
        if table.key == key and kind in PICTURES and isinstance(block, Chart):
            headers = {"Content-Disposition": content_disposition_header(True, wanted)}
            return HttpResponse(picture(block, kind), content_type=PICTURES[kind], headers=headers)
    raise Http404
