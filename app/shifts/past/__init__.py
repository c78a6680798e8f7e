"""Stored shifts: looked back on, forked, carried in a file and listed. Reading one never wakes it."""
