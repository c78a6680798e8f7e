"""How freely a cut rolls. The seed decides, unless its cut list does."""

from functools import lru_cache

from app.kernel.chance import chance
from app.world.trains.cut import Cut, Runner

GRAVITY = 9.81 / 1.05  # a twentieth of the pull goes into spinning the wheels

# The grade on which it would just keep its speed.
_RESISTANCE = {Runner.GOOD: (0.0015, 0.0025), Runner.FAIR: (0.003, 0.004), Runner.BAD: (0.005, 0.006)}
_ODDS = (Runner.GOOD, Runner.FAIR, Runner.FAIR, Runner.FAIR, Runner.BAD)


@lru_cache(maxsize=4096)
def _drawn(seed: int, cut: Cut) -> tuple[Runner, float]:
    draw = chance(seed, "runner", cut.train, cut.number)
    runner = cut.runner or draw.choice(_ODDS)
    return runner, draw.uniform(*_RESISTANCE[runner])


def runner_of(seed: int, cut: Cut) -> Runner:
    return _drawn(seed, cut)[0]


def acceleration_of(seed: int, cut: Cut, fall: float) -> float:
    return GRAVITY * (fall - _drawn(seed, cut)[1])
