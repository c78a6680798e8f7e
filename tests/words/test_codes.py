"""Reads the source for the codes that it raises, so that none reaches a user without its words."""

import ast
import re
from pathlib import Path

import pytest

import app
from app.shifts.errors import ShiftError
from app.words import LANGUAGES, sentences

SOURCE = Path(app.__file__).parent
TABLES = {
    **dict.fromkeys(("InputError", "DrawingError", "RowError"), "problem"),
    **dict.fromkeys(("refuse", "Refusal"), "refusal"),
    **{error.__name__: "server.error" for error in ShiftError.__subclasses__()},
}


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def raised_codes():
    for path in sorted(SOURCE.rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and call.args and (table := TABLES.get(ast.unparse(call.func))):
                for code in literals(call.args[0]):
                    yield f"{table}.{code}", call, f"{path.relative_to(SOURCE)}:{call.lineno}"


@pytest.fixture(scope="module")
def raised():
    return list(raised_codes())


def test_every_code_has_a_sentence(raised):
    assert {key.rpartition(".")[0] for key, _, _ in raised} == set(TABLES.values())
    assert [(key, where) for key, _, where in raised if key not in sentences("en")] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_slot_of_a_sentence_is_given_its_fact(raised, language):
    unfilled = []
    for key, call, where in raised:
        given = {keyword.arg for keyword in call.keywords}
        if key.startswith("problem."):
            given -= {"line", "source"}  # these place the problem, and are not among its facts
        facts_are_spelt_out = None not in given and ast.unparse(call.func) != "Refusal"
        missing = set(re.findall(r"\{(\w+)", sentences(language).get(key, ""))) - given
        if missing and facts_are_spelt_out:
            unfilled.append((key, missing, where))
    assert unfilled == []
