"""Stations as their authors would bring them."""

import re

from app.workshop.drafting.examples import example_texts

FRAMES = ("fractional", "key_table", "lever_manette")


def example(id, frame=None):
    text = example_texts()[id]
    return re.sub(r'frame = ".*"', f'frame = "{frame}"', text) if frame else text


def line_with(text, words):
    return text[: text.index(words)].count("\n") + 1


def diamonds(count, y=8):
    """Loops one after another in a single track circuit, so that there are 2 ** count ways along it."""
    starts = range(20, 20 + 20 * count, 20)
    tracks = "".join(
        f"[[{x}, {y}], [{x + 4}, {y + 4}], [{x + 8}, {y + 4}], [{x + 12}, {y}]], " for x in starts
    )
    points = "".join(f'{{ id = "d{x + dx}", at = [{x + dx}, {y}] }}, ' for x in starts for dx in (0, 12))
    return f"[[0, {y}], [{starts[-1] + 40}, {y}]], {tracks}", points
