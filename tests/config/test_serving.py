import gzip
import logging
from unittest.mock import patch

from django.db import OperationalError

from config.environment import secret_key
from config.logs import Redacting
from reporting.core.text import new_secret


def test_healthz_answers_while_the_database_does(client, db):
    assert client.get("/healthz").status_code == 200
    with patch("config.health.connection.cursor", side_effect=OperationalError):
        assert client.get("/healthz").status_code == 503


def test_the_secret_key_is_made_once_and_kept_private(tmp_path, monkeypatch):
    monkeypatch.delenv("SECRET_KEY", raising=False)
    assert secret_key(tmp_path) == secret_key(tmp_path)
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_styles_are_sent_compressed(client, db):
    response = client.get("/static/css/creelbook.css", headers={"Accept-Encoding": "gzip"})
    assert b"--accent" in gzip.decompress(response.content)


def test_a_secret_link_is_kept_out_of_the_log_and_a_uuid_is_not():
    uuid = "123e4567-e89b-12d3-a456-426614174000"
    record = logging.makeLogRecord({"msg": "Error: /ticket/%s/sheet/%s/", "args": (new_secret(), uuid)})
    assert Redacting().format(record) == f"Error: /ticket/[secret]/sheet/{uuid}/"
