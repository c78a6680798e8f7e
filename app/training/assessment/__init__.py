"""Marks a shift from its recorded events. `docs/debrief.md` gives the rules in words."""
