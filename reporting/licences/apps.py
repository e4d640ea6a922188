from importlib import import_module

from django.apps import AppConfig


class LicencesConfig(AppConfig):
    name = "reporting.licences"

    def ready(self) -> None:
        import_module("reporting.licences.owed_sheets")
        import_module("reporting.licences.logbook")
