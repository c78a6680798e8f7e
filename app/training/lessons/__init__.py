"""Lessons and dry running: a simulation with someone looking over the signaller's shoulder."""
