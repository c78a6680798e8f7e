"""`python -m benchmarks [NAME ...]` prints each figure beside its baseline."""

import sys
from importlib import import_module

NAMES = ("simulation", "broadcast", "command", "crowd", "endurance", "panel")


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f"There is no benchmark {unknown[0]}. They are: {', '.join(NAMES)}.")
    for name in names or NAMES:
        for figure in import_module(f"benchmarks.{name}").measure():
            print(figure, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
