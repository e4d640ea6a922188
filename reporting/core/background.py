"""Background work is rows in the database; a message to Celery only hurries it along.

Every such task also runs on the schedule in config/celery.py, so a lost message costs time and no work.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import Error, InterfaceError, OperationalError, connection, transaction

log = logging.getLogger(__name__)

# The database going away is no fault of the work, which is taken up again once its lease has run out.
DATABASE_LOST = (OperationalError, InterfaceError)
HEARTBEAT_SECONDS = 4


def wake(task: Any, *args: object) -> None:
    """Ask a worker to run `task` once the transaction commits, without waiting on the broker."""
    if not settings.REDIS_URL:
        return

    def send() -> None:
        try:
            task.apply_async(args, retry=False)
        except Exception as error:
            log.warning("Could not queue %s; the schedule will run it: %s", task.name, error)

    transaction.on_commit(threading.Thread(target=send).start)


@contextmanager
def heartbeat(renew: Callable[[], object]) -> Iterator[None]:
    """Renew a lease from a thread, since one step of the work may outlast it."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(HEARTBEAT_SECONDS):
            try:
                renew()
            except Error as error:
                log.warning("Could not renew a lease: %s", error)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
