from typing import Literal

import pytest
from pydantic import Field

from app.kernel.errors import InputError
from app.kernel.tomlfile import Table, line_of, parse_toml
from app.words import explain


class Coach(Table):
    id: str = Field(min_length=1, max_length=5, pattern=r"^\w*$")
    seats: int = Field(default=80, ge=1, le=100)
    heated: bool = False


class Train(Table):
    format: Literal[1]
    speed: float = 1
    kind: Literal["express", "suburban"] = "express"
    at: tuple[int, int] = (0, 0)
    axles: int = Field(default=4, multiple_of=2)
    coaches: list[Coach] = Field([], min_length=1)


def refusal_of(text):
    with pytest.raises(InputError) as refused:
        parse_toml(text, Train, 1)
    return refused.value


def test_a_number_will_do_as_an_id():
    assert parse_toml("format = 1\n[[coaches]]\nid = 7", Train, 1).coaches == [Coach(id="7")]


@pytest.mark.parametrize(
    ("mistake", "code", "said"),
    [
        ("sped = 3", "unknown_key", "“sped”"),
        ("extra.deep = 3", "unknown_key", "“extra”"),
        ("coaches = [{ di = 1 }]", "unknown_key", "“coaches.di”"),
        ("coaches = [{ seats = 1 }]", "missing_key", "“coaches.id”"),
        ('speed = "fast"', "wrong_kind_of_value", "a number"),
        ("speed = nan", "wrong_kind_of_value", "a number"),
        ("axles = 2.5", "wrong_kind_of_value", "a whole number"),
        ("at = 3", "wrong_kind_of_value", "a list"),
        ("coaches = [3]", "wrong_kind_of_value", "a table"),
        ("coaches = [{ id = [] }]", "wrong_kind_of_value", "a text"),
        ('coaches = [{ id = 1, heated = "oui" }]', "wrong_kind_of_value", "true or false"),
        ('kind = "slow"', "not_a_choice", "'express', 'suburban'"),
        ("at = [1]", "too_few_items", "at least 2"),
        ("at = [1, 2, 3]", "too_many_items", "at most 2"),
        ("coaches = []", "too_few_items", "at least 1"),
        ("coaches = [{ id = 1, seats = 0 }]", "number_too_small", "at least 1"),
        ("coaches = [{ id = 1, seats = 101 }]", "number_too_large", "at most 100"),
        ('coaches = [{ id = "" }]', "empty_text", "“coaches.id”"),
        ('coaches = [{ id = "abcdef" }]', "text_too_long", "5 characters"),
        ('coaches = [{ id = "a\\u200b" }]', "bad_characters", "a\\u200b"),
        ("axles = 3", "bad_value", "multiple of 2"),
        ("speed = ", "bad_toml", "Invalid value"),
        ("at = [1,", "bad_toml", "Invalid value"),
    ],
)
def test_a_mistake_is_explained_on_its_line(mistake, code, said):
    error = refusal_of(f"# A train\nformat = 1\n{mistake}\n")
    assert (error.code, error.line) == (code, 3)
    assert said in explain(error)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = vite", "valeur illisible"),
        ('a = "open\nb = 1', "jamais refermé"),
        ("a = 'open", "jamais refermé"),
        ("[a]\n[a]", "deux fois"),
        ("a = { b = 1, b = 2 }", "deux fois"),
        ("a = [1 2]", "crochet fermant"),
        ('a = "C:\\docs"', "doublée"),
        ("a = 1 # \x01", "pas permis"),
        ("a 1", "après une clé"),
    ],
)
def test_what_the_parser_found_is_said_in_french_too(text, cause):
    assert cause in explain(refusal_of(text), "fr")


@pytest.mark.parametrize(
    "line", ["speed\N{NO-BREAK SPACE}= 2", "kind = “express”", "speed = \N{MINUS SIGN}2"]
)
def test_a_word_processors_character_is_named_in_any_file(line):
    error = refusal_of(f"format = 1 # «\n{line}")
    assert (error.code, error.line) == ("typographic_character", 2)


def test_a_quoted_format_is_told_to_lose_its_quotes():
    assert "without quotation marks: format = 1" in explain(refusal_of('format = "1"'))


def test_a_newer_format_is_the_cause_rather_than_its_new_keys():
    error = refusal_of("tilting = true\nformat = 2")
    assert (error.code, error.line) == ("newer_format", 2)


def test_endless_nesting_is_refused():
    assert refusal_of("at = " + "[" * 5000).code == "bad_toml"


AWKWARD = '''scale = 0.5 # [not] = "a table"
after_a_decimal = 1935-05-15 07:32:00.5
text = """
fake = "[["
"""
"quoted.key" = 'a # b'
grid = [
  [1.5, 2], # ]
  [3,
   4],
]
last = 2.5
[[frame]]
id = 1
[[frame]]
[frame.levers]
7 = { ends = ["a", "b"], note.en = "}" }
'''


@pytest.mark.parametrize(
    ("path", "line"),
    [
        (("after_a_decimal",), 2),
        (("fake",), 1),
        (("quoted.key",), 6),
        (("grid", 1), 9),
        (("grid", 1, 1), 10),
        (("frame",), 13),
        (("frame", 0, "id"), 14),
        (("frame", 1, "id"), 15),
        (("frame", 1, "levers", "7", "note", "en"), 17),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_line_of_a_value_or_of_the_table_that_lacks_it(path, line, line_end):
    assert line_of(AWKWARD.replace("\n", line_end), path) == line
