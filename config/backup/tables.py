"""The database as its applied migrations describe it, which may be older than the models."""

from collections.abc import Iterable
from typing import Any

from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model


def models_at(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> dict[str, type[Model]]:
    apps = loader.project_state(list(migrations)).apps
    stored = (model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy)
    return {model._meta.label_lower: model for model in stored}


def stored_fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {field.attname: field for field in model._meta.fields if not getattr(field, "generated", False)}
