"""Trains: where they are, what their drivers see, how they move and what they hit."""
