"""Bleynie and Ducousso's route levers (BD-1 to BD-10): a lever sets a route, a manette opens its signal."""
