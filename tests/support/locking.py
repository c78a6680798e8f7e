"""Locking tables for tests, and a brute-force reading of them that shares nothing with the product's."""

import re
from itertools import combinations, product


def locks_in(text):
    return [frozenset(inside.split()) for inside in re.findall(r"\(([^)]*)\)", text)]


def random_table(chance, levers, locks, signs="++---±"):
    """Most tables allow the all-normal start, as real ones do."""
    must_start = chance.random() < 0.85
    lines = []
    while len(lines) < locks:
        ids = chance.sample(range(1, levers + 1), min(levers, chance.choice((2, 2, 2, 3, 3, 4))))
        chosen = [chance.choice(signs) for _ in ids]
        if chosen.count("±") < 2 and not (must_start and set(chosen) == {"+"}):
            lines.append(f"({' '.join(f'{id}{sign}' for id, sign in zip(ids, chosen, strict=True))})")
    return "\n".join(lines)


def doubling_table(choices):
    """Its closure has over 2**choices locks: one for each way to pick a lever from each pair."""
    lines = [f"(a{n}+ b{n}-) (a{n}+ c{n}-)" for n in range(choices)]
    return "\n".join([*lines, f"({' '.join(f'a{n}-' for n in range(choices))})"])


class Enumeration:
    """Lists every position of the frame, and every stroke of one lever between two of them."""

    def __init__(self, levers, locks):
        self.levers = list(levers)
        self.start = frozenset(lever + "+" for lever in levers)
        frames = (frozenset(map(str.__add__, levers, signs)) for signs in product("+-", repeat=len(levers)))
        self.frames = {frame for frame in frames if not any(lock <= frame for lock in locks)}
        self.strokes = set()
        for frame, lever in product(self.frames, levers):
            stroke = frame | {lever + "+", lever + "-", lever + "±"}
            both_ends_allowed = frame ^ {lever + "+", lever + "-"} in self.frames
            if both_ends_allowed and not any(lock <= stroke for lock in locks):
                self.strokes.add(stroke)

    def holds(self, lock):
        return not any(lock <= each for each in self.frames | self.strokes)

    def minimal_locks(self):
        found = set()
        for size in range(len(self.levers) + 1):
            for ids, signs in product(combinations(self.levers, size), product("+-±", repeat=size)):
                lock = frozenset(map(str.__add__, ids, signs))
                if (
                    signs.count("±") < 2
                    and not any(_implies(each, lock) for each in found)
                    and self.holds(lock)
                ):
                    found.add(lock)
        return {lock for lock in found if not any(other != lock and _implies(other, lock) for other in found)}

    def reachable(self):
        reached = [self.start]
        for frame in reached:
            for lever in self.levers:
                after = frame ^ {lever + "+", lever + "-"}
                if frame | after | {lever + "±"} in self.strokes and after not in reached:
                    reached.append(after)
        return reached


def enumerate_with_deadlocks(levers, locks):
    """DE-4: two levers that must each go first never reach that pair of positions."""
    while True:
        enumeration = Enumeration(levers, locks)
        minimal = enumeration.minimal_locks()
        added = []
        for (a, b), (s, t) in product(combinations(levers, 2), product("+-", repeat=2)):
            if {frozenset({a + "±", b + t}), frozenset({a + s, b + "±"})} <= minimal:
                added += [{a + "-"}, {b + "-"}] if s == t == "+" else [{a + s, b + t}]
        if not added or enumeration.start not in enumeration.frames:
            return enumeration, minimal
        locks = [*locks, *added]


def _implies(shorter, longer):
    return all(term in longer or term[:-1] + "±" in longer for term in shorter)
