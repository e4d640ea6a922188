"""The Celery application."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("creelbook", broker=os.environ.get("REDIS_URL") or "memory://")
app.set_default()
app.autodiscover_tasks()
