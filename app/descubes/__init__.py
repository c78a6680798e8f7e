"""Locking tables in Descubes's notation: what a lever frame obeys and the workshop studies."""
