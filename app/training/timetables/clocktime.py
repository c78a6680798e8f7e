"""Times of day as people and spreadsheets write them, and which side of midnight they fall."""

import re
from itertools import pairwise

HOUR_MS = 3_600_000
DAY_MS = 24 * HOUR_MS
MAX_HOURS = 24 * 31
NIGHT_GAP_MS = 6 * HOUR_MS

_TIME = re.compile(
    r"""(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ T])?   # a spreadsheet may put a date of its own in front
        (?P<hours>\d{1,3}) \s?[:h]\s? (?P<minutes>[0-5]\d) (?: [:m] (?P<seconds>[0-5]\d) (?:[.,]\d+)? s? )?
        \s? (?: (?P<half>[ap]) \.?m\.? )?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def parse_time(text: str) -> int | None:
    """Milliseconds from midnight, for `7:05`, `07:05:30`, `7h05`, `7:05 PM` or `25:10`."""
    found = _TIME.fullmatch(text)
    if not found:
        return None
    hours = int(found["hours"])
    if hours > (12 if found["half"] else MAX_HOURS):
        return None
    if found["half"]:
        hours = hours % 12 + (12 if found["half"].lower() == "p" else 0)
    return ((hours * 60 + int(found["minutes"])) * 60 + int(found["seconds"] or 0)) * 1000


def spell_time(time_ms: int) -> str:
    """As `parse_time` reads it back: the hours go on past midnight."""
    minutes, seconds = divmod(time_ms // 1000, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def across_midnight(times_ms: list[int]) -> list[int]:
    """Move the small hours to the next day, where a list runs through midnight without saying so."""
    in_order = sorted(times_ms)
    if times_ms == in_order or in_order[-1] >= DAY_MS or in_order[0] + DAY_MS - in_order[-1] >= NIGHT_GAP_MS:
        return times_ms
    # The rows may be in any order, so the day is taken to begin after its longest lull.
    lull_ms, first_ms = max((later - earlier, later) for earlier, later in pairwise(in_order))
    if lull_ms <= in_order[0] + DAY_MS - in_order[-1]:
        return times_ms
    return [time_ms + DAY_MS if time_ms < first_ms else time_ms for time_ms in times_ms]
