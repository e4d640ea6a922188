from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from config.serving.database import migrate
from config.serving.server import LOOPBACK, Server, whole_number
from reporting.fishery.first_run import setup_link


class Command(BaseCommand):
    help = "Bring the database up to date and serve Creelbook. With no REDIS_URL, do its background work too."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default=LOOPBACK, help="default: %(default)s, this machine only")
        parser.add_argument("--port", type=whole_number(1, 65535), default=8000, help="default: %(default)s")
        parser.add_argument(
            "--workers", type=whole_number(1, 64), default=2, help="web processes; default: 2"
        )
        parser.add_argument("--no-migrate", action="store_true", help="where another process migrates")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        server = Server(host, port, workers)
        migrate(allowed=not options["no_migrate"])
        # Said before serving, so that it is in the log by the time the server answers.
        if link := setup_link():
            self._say(f"To set up, open this link. It works until the first account is made:\n{link}")
        server.serve(lambda: self._say(f"Creelbook is at {settings.SITE_URL}/ (Ctrl-C stops it)."))

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()
