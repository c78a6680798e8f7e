"""The state as screens and scripts see it, kept up to date from events."""
