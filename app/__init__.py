"""Cabine: a signal box in the browser."""
