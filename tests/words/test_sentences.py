import re
import tomllib
from pathlib import Path

import pytest

from app import words
from app.kernel.errors import InputError
from app.words import LANGUAGES, explain, say, sentences

FILES = sorted(Path(words.__file__).parent.rglob("*.toml"))
SLOT = re.compile(r"\{(\w+)(?::([\w.]+))?\}")


def wordings(table, key=""):
    if any(isinstance(value, str) for value in table.values()):
        yield key, table
    else:
        for name, inner in table.items():
            yield from wordings(inner, f"{key}.{name}".lstrip("."))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_sentence_has_both_languages_with_the_same_slots(path):
    for key, wording in wordings(tomllib.loads(path.read_text(encoding="utf-8"))):
        assert sorted(wording) == sorted(LANGUAGES), key
        assert all(text.strip() for text in wording.values()), key
        english, french = ({fact for fact, _ in SLOT.findall(wording[language])} for language in LANGUAGES)
        assert english == french, key


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_slot_that_looks_a_word_up_has_a_table_to_look_in(language):
    known = sentences(language)
    tables = {key.rpartition(".")[0] for key in known}
    wanted = {(key, table) for key, text in known.items() for _, table in SLOT.findall(text) if table}
    assert {(key, table) for key, table in wanted if table not in tables} == set()


def test_a_fact_is_translated_where_its_slot_asks():
    facts = {"key": "number", "kind": "whole_number"}
    assert say("problem.wrong_kind_of_value", "fr", facts) == "«\xa0number\xa0» demande ici un nombre entier."


def test_a_users_text_is_never_read_as_a_slot():
    error = InputError("unknown_station", source="{cause}.toml", line=3, id="{known}", known=r"\1")
    assert (
        explain(error) == r"{cause}.toml, line 3: There is no station “{known}”. The built-in ones are: \1."
    )


def test_french_punctuation_cannot_fall_to_the_next_line():
    loose = re.compile(r" [;:?!»](\s|$)|« ")
    for dialect in ("", *(path.stem for path in FILES if path.parent.name == "dialects")):
        assert [key for key, text in sentences("fr", dialect).items() if loose.search(text)] == [], dialect
