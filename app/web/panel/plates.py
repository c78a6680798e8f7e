"""What fits on a lever's plate."""

import re

PLATE_LETTERS = 5
_ROMAN = re.compile("[IVXL]{1,7}")  # cut short, it would be another road's number


def abbreviate(name: str) -> str:
    """`sas 1` becomes `s1`, and `Ouest départ` becomes `O.dép`."""
    *first, last = name.split() or [name]
    if len(name) < PLATE_LETTERS or _ROMAN.fullmatch(name):
        return name
    if not first:
        return name if len(name) == PLATE_LETTERS else f"{name[: PLATE_LETTERS - 1]}."
    return first[0][0] + last if last.isdigit() else f"{first[0][0]}.{last[: PLATE_LETTERS - 2]}"
