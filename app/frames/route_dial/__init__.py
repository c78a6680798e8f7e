"""Lagny (Vinot, 1937): route units called by a telephone dial, beside a table of plain route levers."""
