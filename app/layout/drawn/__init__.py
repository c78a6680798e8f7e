"""Stations given as a drawing, from which the wiring, the levers and the routes are all derived."""
