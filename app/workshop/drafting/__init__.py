"""A station file while it is being written: what can be drawn of it, and what is wrong with it."""
