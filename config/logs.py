"""Keeps the secrets in links and tokens out of the log."""

import logging
import re

# Every secret that Creelbook makes is a URL-safe run of 32 characters or more. UUIDs are not secret.
SECRET = re.compile(
    r"(?<![\w-])(?![0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(?![\w-]))(?![a-z_]+\b)[\w-]{32,}", re.ASCII
)


class Redacting(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return SECRET.sub("[secret]", super().format(record))
