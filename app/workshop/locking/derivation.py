"""Why a lock holds, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.descubes.limits import MAX_DERIVATION, Effort
from app.descubes.locks import ALL_NORMAL, Lock, is_idle, opposite, without
from app.descubes.table import Given, Table
from app.kernel.errors import InputError
from app.workshop.locking.closure import close
from app.workshop.locking.prover import Proof, Prover, Rule


@dataclass(frozen=True, slots=True)
class Step:
    proof: Proof
    sources: tuple[int, ...] = ()  # the numbers of earlier steps, from 1

    @property
    def lock(self) -> Lock:
        return self.proof.lock

    @property
    def rule(self) -> Rule:
        return self.proof.rule

    def facts(self, table: Table) -> dict[str, object]:
        """For the sentence `locking.step.<rule>`."""
        facts: dict[str, object] = {"line": self.proof.line}
        facts.update(zip(("first", "second"), self.sources, strict=False))
        if (lever := self.proof.lever) is not None:
            normal, reversed_ = (table.write(without(source.lock, lever)) for source in self.proof.sources)
            facts |= {"lever": table.levers[lever], "normal": normal, "reversed": reversed_}
        return facts


@dataclass(frozen=True, slots=True)
class Derivation:
    lock: Lock
    steps: tuple[Step, ...] = ()
    counterexample: Lock | None = None

    @property
    def verdict(self) -> str:
        if self.counterexample is not None:
            return "open"
        if not self.steps:
            return "idle"
        if self.steps[-1].lock != self.lock:
            return "implied"
        return "given" if len(self.steps) == 1 else "derived"

    def facts(self, table: Table) -> dict[str, object]:
        """For the sentence `locking.verdict.<verdict>`."""
        not_normal = (self.counterexample or 0) & opposite(ALL_NORMAL)
        witness = self.lock | not_normal
        shorter = self.steps[-1].lock if self.steps else self.lock
        return {
            "lock": table.write(self.lock),
            "shorter": table.write(shorter),
            "positions": table.write(witness),
        }


def derive(table: Table, lock: Lock, effort: Effort) -> Derivation:
    """A given lock is derived from the others where it can be."""
    if is_idle(lock):
        return Derivation(lock)
    outcome = _prove(lock, [given for given in table.locks if given.lock != lock], table, effort)
    if isinstance(outcome, Proof):
        return Derivation(lock, _steps(outcome))
    if line := next((given.line for given in table.locks if given.lock == lock), None):
        return Derivation(lock, (Step(Proof(lock, Rule.GIVEN, line=line)),))
    return Derivation(lock, counterexample=outcome | table.start & ~opposite(outcome))


def _prove(lock: Lock, premises: Sequence[Given], table: Table, effort: Effort) -> Proof | Lock:
    effort.reach("derivation", 0, 1)
    prover = Prover(premises, effort)
    outcome = prover.prove(lock)
    if isinstance(outcome, Proof) or table.forbidding(table.start):
        return outcome
    for deadlocks in close((given.lock for given in premises), effort).rounds:
        prover.admit(deadlocks)
    return prover.prove(lock)


def _steps(proof: Proof) -> tuple[Step, ...]:
    numbers = {each: number for number, each in enumerate(proof.in_order(), 1)}
    if len(numbers) > MAX_DERIVATION:
        raise InputError("locking_derivation_too_long", limit=MAX_DERIVATION)
    return tuple(Step(each, tuple(numbers[source] for source in each.sources)) for each in numbers)
