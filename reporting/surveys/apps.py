from django.apps import AppConfig


class SurveysConfig(AppConfig):
    name = "reporting.surveys"

    def ready(self) -> None:
        from reporting.sheets.signals import sheet_changed
        from reporting.surveys.matching import on_sheet_changed

        sheet_changed.connect(on_sheet_changed)
