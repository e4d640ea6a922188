"""The commonest impossible input: a part that is larger than its whole."""

from assessment.methods.result import InputError, Notice, Table, gettext_noop

EXCEEDS = gettext_noop("%(part)s (%(part_value)s) cannot be more than %(whole)s (%(whole_value)s).")


def check_within(rows: Table, part: str, whole: str, *, table: str = "main") -> None:
    for index, row in enumerate(rows):
        if row[part] is not None and row[part] > (row[whole] or 0):
            raise InputError(exceeds(part, row[part], whole, row[whole] or 0), row=index, table=table)


def exceeds(part: str, part_value: float, whole: str, whole_value: float) -> Notice:
    figures = {"part_value": f"{part_value:.12g}", "whole_value": f"{whole_value:.12g}"}
    return Notice("exceeds", EXCEEDS, {"part": part, "whole": whole, **figures})
