"""Keeps the secrets in links and tokens out of the log."""

import logging
import re

UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# Every secret that Creelbook makes is a URL-safe run of 32 characters or more.
# A run that is wholly a UUID, or a long name from a traceback, is not one.
SECRET = re.compile(rf"(?<![\w-])(?!(?:{UUID}|[a-z_]+)(?![\w-]))[\w-]{{32,}}", re.ASCII)


class Redacting(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return SECRET.sub("[secret]", super().format(record))
