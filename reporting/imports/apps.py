from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class ImportsConfig(AppConfig):
    name = "reporting.imports"

    def ready(self) -> None:
        from reporting.imports.kinds import register_own_kinds

        # Kinds are made from ledgers, and this app is ready before the one that gathers those.
        autodiscover_modules("ledgers")
        register_own_kinds()
        autodiscover_modules("imports")
