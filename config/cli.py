"""The `creelbook` command."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] == ["assess"]:
        # Assessing a file needs no settings, data folder or database.
        from assessment.assess.command import main as assess

        sys.exit(assess(sys.argv[2:]))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["creelbook", *sys.argv[1:]])
