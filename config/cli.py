"""The `creelbook` command."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] == ["assess"]:
        # Assessing a file needs no settings, data folder or database.
        from assessment.assess.command import main as assess

        sys.exit(assess(sys.argv[2:]))

    if sys.argv[1:2] == ["demo"] and not os.environ.get("CREELBOOK_DATA_DIR"):
        from platformdirs import user_data_path

        os.environ["CREELBOOK_DATA_DIR"] = str(user_data_path("creelbook-demo", appauthor=False))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["creelbook", *sys.argv[1:]])
