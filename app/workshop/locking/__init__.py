"""Descubes's method (1898) for checking a locking table. `docs/locking.md` describes it."""
