"""Background work is rows in the database; a message to Celery only hurries it along.

Every such task also runs on the schedule in config/celery.py, so a lost message costs time and no work.
"""

import logging
import threading
from typing import Any

from django.conf import settings
from django.db import transaction

log = logging.getLogger(__name__)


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
