"""Results as JSON. These field names are public."""

from typing import Any

from app.descubes.table import Table
from app.workshop.locking.analysis import Analysis
from app.workshop.locking.derivation import Derivation
from app.workshop.locking.moves import MoveRow, Standing

_COLUMNS = ("held_reversed", "held_normal", "held_either_way", "free")


def analysis_document(analysis: Analysis) -> dict[str, Any]:
    table = analysis.table
    redundant = dict.fromkeys(each.given.lock for each in analysis.redundant)
    return {
        "closure": [table.spell(lock) for lock in analysis.closure],
        "redundant": [table.spell(lock) for lock in redundant],
        "immobile": list(analysis.immobile),
        "stuck": analysis.stuck,
        "undecided": analysis.undecided,
        "derived": [table.spell(lock) for lock in analysis.derived],
        "simpler": [
            {"lock": table.spell(given.lock), "line": given.line, "shorter": table.spell(shorter)}
            for given, shorter in analysis.simpler
        ],
        "moves": [_move_document(row, table) for row in analysis.moves],
    }


def derivation_document(derivation: Derivation, table: Table) -> dict[str, Any]:
    counterexample = derivation.counterexample
    return {
        "lock": table.spell(derivation.lock),
        "holds": counterexample is None,
        "steps": [
            {
                "lock": table.spell(step.lock),
                "rule": step.rule,
                "line": step.proof.line,
                "lever": step.facts(table).get("lever"),
                "from": step.sources,
            }
            for step in derivation.steps
        ],
        "counterexample": None if counterexample is None else table.spell(counterexample),
    }


def _move_document(row: MoveRow, table: Table) -> dict[str, Any]:
    def ids(standings: list[Standing]) -> list[str]:
        return [table.levers[standing.lever] for standing in standings]

    return {
        "name": row.move.name,
        "commands": table.spell(row.move.commands),
        "impossible": row.is_impossible,
        "order": [table.spell(stroke)[0] for stroke in row.strokes],
        **dict(zip(_COLUMNS, map(ids, row.columns()), strict=True)),
        "gaps": ids(row.gaps),
        "hindrances": ids(row.hindrances),
    }
