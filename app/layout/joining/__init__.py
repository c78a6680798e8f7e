"""Stations that join other stations, as the cabins of one shift."""
