"""Finds, among many locks, one that implies a given lock."""

from collections.abc import Iterable

from app.descubes.limits import Effort
from app.descubes.locks import Lock

# Far more than a node takes in time, so that the limit of work also bounds memory.
_WORK_PER_NODE = 30


class _Node:
    __slots__ = ("branches", "lock", "onward")

    def __init__(self) -> None:
        self.onward: dict[int, _Node] = {}
        self.branches = 0  # the keys of `onward`, together
        self.lock: Lock | None = None


class LockIndex:
    """A tree that spells each lock bit by bit. A search follows only the bits of the lock in question."""

    def __init__(self, effort: Effort, locks: Iterable[Lock] = ()):
        self._effort = effort
        self._root = _Node()
        for lock in locks:
            self.add(lock)

    def add(self, lock: Lock) -> None:
        node, rest = self._root, lock
        while rest:
            bit = rest & -rest
            rest ^= bit
            if not node.branches & bit:
                node.branches |= bit
                node.onward[bit] = _Node()
                self._effort.spend(_WORK_PER_NODE)
            node = node.onward[bit]
        node.lock = lock
        self._effort.spend(lock.bit_count())

    def implying(self, lock: Lock) -> Lock | None:
        found = None
        nodes = [self._root]
        for node in nodes:  # breadth first, so that the lock found is a shortest one
            if node.lock is not None:
                found = node.lock
                break
            shared = node.branches & lock
            while shared:
                bit = shared & -shared
                shared ^= bit
                nodes.append(node.onward[bit])
        self._effort.spend(len(nodes))
        return found

    def allows(self, positions: Lock) -> bool:
        return self.implying(positions) is None
