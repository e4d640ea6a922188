from importlib import import_module

from django.apps import AppConfig


class TaggingConfig(AppConfig):
    name = "tagging"

    def ready(self) -> None:
        from reporting.sheets import replies
        from tagging.stories import stories_on

        import_module("tagging.receivers")
        replies.register(stories_on)
