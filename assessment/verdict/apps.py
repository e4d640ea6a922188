from importlib import import_module

from django.apps import AppConfig


class VerdictConfig(AppConfig):
    name = "assessment.verdict"

    def ready(self) -> None:
        import_module("assessment.verdict.receivers")
