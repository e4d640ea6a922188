import re

LAST_DIGITS = re.compile(r"([0-9]+)([^0-9]*)$")


def next_number(number: str) -> str:
    """The next tag on the strip, printed alike: 0099 is followed by 0100, and A-07 by A-08."""
    found = LAST_DIGITS.search(number)
    if found is None:
        return ""
    digits, suffix = found.groups()
    return f"{number[: found.start()]}{int(digits) + 1:0{len(digits)}}{suffix}"
