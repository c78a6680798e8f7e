"""Seeded chance that needs no stored state: a draw depends only on the seed and on what it is for."""

from random import Random


def chance(seed: int, *purpose: object) -> Random:
    # Seeding with text goes through SHA-512, so it is the same in every process.
    return Random(" ".join(map(str, (seed, *purpose))))
