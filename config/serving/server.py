import logging
import multiprocessing
import os
import socket
import threading
import time
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from config.serving.children import follow_schedule, web_application

log = logging.getLogger(__name__)

LOOPBACK = "127.0.0.1"
EVERY_ADDRESS = {"0.0.0.0": LOOPBACK, "::": "::1"}
THREADS_WITH_NO_POOL = 8
SECONDS_TO_FINISH_REQUESTS = 5


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return parse


class Server:
    """Making one checks that the address is free, and points links at it unless CREELBOOK_URL is set."""

    def __init__(self, host: str, port: int, workers: int = 2) -> None:
        self.host, self.port, self.workers = _free_address(host, port), port, workers
        if not os.environ.get("CREELBOOK_URL"):
            name = EVERY_ADDRESS.get(host, host)
            name = f"[{name}]" if ":" in name else name
            settings.SITE_URL = os.environ["CREELBOOK_URL"] = f"http://{name}:{port}"

    def serve(self, on_ready: Callable[[], None]) -> None:
        """Until interrupted."""
        pool = connection.settings_dict["OPTIONS"].get("pool")
        connection.close()
        if pool:
            connection.close_pool()  # type: ignore[attr-defined]
        # A forked child would share this process's connections, and all that it has imported.
        multiprocessing.set_start_method("spawn", force=True)
        web = Granian(
            "config.wsgi:application",
            address=self.host,
            port=self.port,
            interface=Interfaces.WSGI,
            workers=self.workers,
            # A request beyond the pool would hold a thread only to wait for a connection.
            blocking_threads=pool["max_size"] if pool else THREADS_WITH_NO_POOL,
            websockets=False,
            respawn_failed_workers=True,
            workers_kill_timeout=SECONDS_TO_FINISH_REQUESTS,
            log_level=LogLevels.error,
        )
        threading.Thread(target=self._announce, args=[on_ready], daemon=True).start()
        with nullcontext() if settings.REDIS_URL else _supervised(follow_schedule):
            web.serve(target_loader=web_application, wrap_loader=False)

    def _announce(self, on_ready: Callable[[], None]) -> None:
        while True:
            with suppress(OSError):
                socket.create_connection((EVERY_ADDRESS.get(self.host, self.host), self.port), 1).close()
                break
            time.sleep(0.1)
        on_ready()


def _free_address(host: str, port: int) -> str:
    """Granian shares its port with any other granian, so two installations would answer in turn."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port), family=family) as probe:
            return probe.getsockname()[0]
    except OSError as error:
        raise CommandError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from None


@contextmanager
def _supervised(target: Callable[[], None]) -> Iterator[None]:
    """Keep a child process running `target`."""
    stopping = threading.Event()

    def supervise() -> None:
        while not stopping.is_set():
            child = multiprocessing.Process(target=target)
            child.start()
            while child.is_alive() and not stopping.wait(0.5):
                pass
            # Its work is rows in the database, so ending it at any moment loses nothing.
            child.kill()
            child.join()
            if not stopping.wait(1):
                log.error("The background process ended (%s). Starting another.", child.exitcode)

    supervisor = threading.Thread(target=supervise)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join()
