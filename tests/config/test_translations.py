"""Japanese stays complete. The check needs GNU gettext, so it runs with the other service tests."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from babel.messages.pofile import read_po

from tests.support.processes import ROOT

CATALOGUE = "locale/ja/LC_MESSAGES/django.po"
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w*\}")


def messages(path):
    with path.open("rb") as file:
        return {(message.context, message.id): message for message in read_po(file) if message.id}


def last(text):
    return text if isinstance(text, str) else text[-1]


@pytest.mark.services
def test_the_catalogue_holds_every_marked_text_and_no_other(tmp_path):
    for folder in ("assessment", "config", "reporting", "tagging", "templates"):
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("locale", "__pycache__")
        )
    (tmp_path / "locale").mkdir()
    command = [sys.executable, "-m", "django", "makemessages", "--locale=ja"]
    subprocess.run(command, cwd=tmp_path, env={"PATH": os.environ["PATH"]}, check=True)
    marked, translated = messages(tmp_path / CATALOGUE).keys(), messages(ROOT / "config" / CATALOGUE).keys()
    assert len(marked) > 100
    assert not marked ^ translated, "Run `make messages`, then translate what is new."


def test_every_text_has_a_translation_with_the_same_placeholders():
    faulty = [
        message.id
        for message in messages(ROOT / "config" / CATALOGUE).values()
        if message.fuzzy
        or not last(message.string)
        or set(PLACEHOLDER.findall(last(message.id))) != set(PLACEHOLDER.findall(last(message.string)))
    ]
    assert not faulty
