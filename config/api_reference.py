"""The API reference: plain pages drawn from the OpenAPI schema, with no script."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from rest_framework.renderers import JSONRenderer

from reporting.core.schema import ERRORS
from reporting.fishery.ledger import LEDGERS, Shelf
from reporting.fishery.models import Role

Node = dict[str, Any]

METHODS = ["get", "post", "put", "patch", "delete"]
# Routes that are no ledger's. One that is not named here is listed with the first group.
GROUPS = [
    (_("Fisheries and catch sheets"), ["fisheries", "sheets", "events"]),
    (_("Results"), ["runs", "results", "verdicts", "alerts"]),
]
SHELVED = {
    Shelf.SURVEYS: ["interviews"],
    Shelf.TAGGING: ["recaptures"],
    Shelf.LICENCES: ["licences", "payments", "places"],
}


class Field(NamedTuple):
    name: str
    kind: str
    required: bool
    about: str
    limits: str


@cache
def openapi() -> Node:
    """Made once, and in English whoever asks first."""
    with translation.override("en"):
        return json.loads(JSONRenderer().render(SchemaGenerator().get_schema(public=True)))


def _operations() -> Iterator[tuple[str, str, Node]]:
    for path, methods in openapi()["paths"].items():
        yield from ((path, method, methods[method]) for method in METHODS if method in methods)


def _marked(text: str) -> str:
    """Text with its `code` set as code."""
    parts = [*text.split("`"), ""]
    pairs = zip(parts[::2], parts[1::2], strict=False)
    return format_html_join(
        "",
        "{}{}",
        ((plain, format_html_join("", "<code>{}</code>", [[code]] if code else [])) for plain, code in pairs),
    )


def _resolved(node: Node) -> Node:
    if "$ref" in node:
        *_root, kind, name = node["$ref"].split("/")
        return openapi()["components"][kind][name]
    merged: Node = {}
    for part in [*node.get("allOf", ()), *node.get("oneOf", ())[:1]]:
        merged |= _resolved(part)
    return merged | node


def _field(name: str, node: Node, required: bool) -> Field:
    kind = (
        node.get("format")
        if node.get("format") in ("date", "date-time", "uuid")
        else node.get("type", "JSON")
    )
    limits = [" | ".join(str(each) for each in node.get("enum", ()) if each)]
    # The largest 32-bit number and beyond are a column's limits, and tell a reader nothing.
    if abs(node.get("maximum", 2**31)) < 2**31 - 1:
        limits.append(f"{node.get('minimum', '')} … {node['maximum']}")
    limits += [
        f"{key}: {json.dumps(node[key])}" for key in ("maxLength", "default", "example") if key in node
    ]
    kind = f"{kind} | null" if node.get("nullable") else kind
    return Field(
        name, str(kind), required, _marked(node.get("description", "")), "; ".join(filter(None, limits))
    )


def _fields(node: Node, prefix: str = "") -> Iterator[Field]:
    """An object's fields, and theirs, written as `catches[].kept`."""
    node = _resolved(node)
    if "items" in node:
        yield from _fields(node["items"], f"{prefix}[]")
    if isinstance(node.get("additionalProperties"), dict):
        yield from _fields(node["additionalProperties"], f"{prefix}.*")
    for name, inner in node.get("properties", {}).items():
        path = f"{prefix}.{name}" if prefix else name
        yield _field(path, _resolved(inner), name in node.get("required", ()))
        yield from _fields(inner, path)


def _body(holder: Node) -> Node:
    return holder.get("content", {}).get("application/json", {}).get("schema", {})


def _route(path: str, method: str, operation: Node) -> Node:
    replies = operation["responses"]
    successes = [status for status in replies if status.startswith("2")]
    conflict = _resolved(_body(replies.get("409", {})))
    return {
        "id": operation["operationId"],
        "method": method.upper(),
        "path": path,
        "summary": operation["summary"],
        "description": _marked(operation.get("description", "")),
        "role": Role(operation["x-role"]).label if "x-role" in operation else None,
        "parameters": [
            _field(each["name"], each["schema"] | each, each.get("required", False))
            for each in operation.get("parameters", ())
            if each["in"] != "path"
        ],
        "body": list(_fields(_body(operation.get("requestBody", {})))),
        "statuses": ", ".join(successes),
        "reply": list(_fields(_body(replies[successes[0]]))),
        "conflicts": conflict["properties"]["code"]["enum"] if conflict else [],
    }


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    groups = [(heading, list(tags)) for heading, tags in GROUPS]
    for shelf in Shelf:
        keys = [key for key, ledger in LEDGERS.items() if ledger.shelf == shelf]
        groups.append((shelf.label, [*SHELVED.get(shelf, ()), *keys]))
    tags = {operation["tags"][0] for _path, _method, operation in _operations()}
    groups[0][1].extend(sorted(tags.difference(*(listed for _heading, listed in groups))))
    errors = [
        (status, code, _marked(text)) for status, codes in ERRORS.items() for code, text in codes.items()
    ]
    context = {"groups": groups, "errors": errors, "site": settings.SITE_URL}
    return render(request, "config/api/overview.html", context)


@require_safe
def topic(request: HttpRequest, tag: str) -> HttpResponse:
    routes = [_route(*found) for found in _operations() if tag in found[2]["tags"]]
    if not routes:
        raise Http404
    return render(request, "config/api/topic.html", {"tag": tag, "routes": routes})
