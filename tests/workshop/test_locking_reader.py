import random

import pytest

from app.descubes.reader import read_question, read_table
from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.words import LANGUAGES, explain, say
from app.workshop.locking.examples import examples


def written(text):
    table = read_table(text)
    return " ".join(table.write(given.lock) for given in table.locks)


@pytest.mark.parametrize(
    "text",
    [
        "(3+ 4- 5±)",
        "(5± 3+ 4-)  # in any order",
        "3+ 4- 5±",
        "(3N 4R 5~)",
        "3n 4r 5~",
        "(3N4R5~)",
        "(3+4-5±)",
        "( 3 N, 4 R ; 5 +/- ).",
        "(3+ 4\N{MINUS SIGN} 5\N{TILDE OPERATOR})",
        "(3\N{SUPERSCRIPT PLUS SIGN}\N{NO-BREAK SPACE}4\N{EN DASH}\t5+-)",
        "\N{ZERO WIDTH NO-BREAK SPACE}(3+ 4\N{ZERO WIDTH SPACE}- 5±)",
        "(3 normal and 4 reversed and 5 moving)",
        "if 3 is normal, 4 reversed locks 5 either way",
        "Si 3 est normal, 4 renversé verrouille 5±",
    ],
)
def test_one_lock_may_be_typed_in_many_ways(text):
    assert written(text) == "(3+ 4- 5±)"


@pytest.mark.parametrize(
    ("text", "locks"),
    [
        ("(1- 2-), (2+ 3-)", "(1- 2-) (2+ 3-)"),
        ("4R locks 5N 6R", "(4- 5-) (4- 6+)"),
        ("7R enclenche 15R ou 24R", "(7- 15+ 24+)"),
        ("(10- 9bis+ 9-)", "(9- 9bis+ 10-)"),
        ("(AN BR S1R 9bisN)", "(9bis+ A+ B- S1-)"),
        ("(1N+ 2R- N- R+)", "(1N+ 2R- N- R+)"),
        ("(A N, B R)", "(A+ B-)"),
        ("(UP normal, MAIN reversed, DOWN -)", "(DOWN- MAIN- UP+)"),
        ("(départ- 12R3+)", "(3+ 12- départ-)"),
    ],
)
def test_lines_of_several_locks_and_levers_with_names(text, locks):
    assert written(text) == locks


def test_a_title_labels_and_moves_in_either_language():
    english = read_table("Title: Halt\nlever 9: spare\n(1- 2-)\nmove Up: 1R; needs 2N; free 7, 8;")
    french = read_table("titre : Halt\nLevier 9 : spare\n(1- 2-)\npassage Up : 1- ; libres : 7 8 ; exige 2+")
    assert english == french
    assert (english.title, english.labels, english.levers) == ("Halt", {"9": "spare"}, tuple("12789"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman"])
@pytest.mark.parametrize("head", ["", "titre : Dépôt\n"])
def test_a_file_may_be_saved_in_a_legacy_way(encoding, head):
    text = head + "(7- 8±)\n(5- 7-)\n"
    assert read_table(decode(text.replace("\n", "\r\n").encode(encoding))) == read_table(text)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("(1- 2", "locking_brackets"),
        ("((1- 2+))", "locking_brackets"),
        ("(1- 2+) why", "locking_outside_brackets"),
        ("(1- 2)", "locking_not_a_position"),
        ("(1- 2x)", "locking_not_a_position"),
        ("(1-- 2+)", "locking_not_a_position"),
        ("(1 2+)", "locking_not_a_position"),
        ("(-1 +2)", "locking_not_a_position"),
        ("(1.5+ 2-)", "locking_not_a_position"),
        ("STATION", "locking_not_a_position"),
        ("Junction lever", "locking_not_a_position"),
        ("()", "locking_no_position"),
        ("4R locks", "locking_no_position"),
        ("(1- 1+)", "locking_lever_twice"),
        ("1R locks 2N 3N or 4N", "locking_and_with_or"),
        (f"({'1' * 17}-)", "locking_not_a_lever"),
        ("move Up 1-", "locking_move_form"),
        ("move Up: 1±", "locking_move_by_moving_lever"),
        ("move Up: 1-; holds 2+", "locking_move_clause"),
        ("move Up: 1-; needs 2+; free 2", "locking_lever_twice"),
        ("move Up: 1-; free 2+", "locking_not_a_lever"),
        ("title: " + "x" * 121, "locking_label_too_long"),
        ("(1- 2+) " * 300, "locking_line_too_long"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_names_its_line(line, code):
    with pytest.raises(InputError) as raised:
        read_table(f"# fine\n(8- 9-)\n\n{line}\n(7- 9-)")
    assert (raised.value.code, raised.value.line) == (code, 4)


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("# nothing\n", "locking_empty", None),
        ("".join(f"({n}-)\n" for n in range(300)), "locking_too_many_levers", 201),
        ("(1- 2-)\n" * 2000, "locking_too_many_locks", 1001),
        ("move M: 1-\n" * 300, "locking_too_many_moves", 201),
    ],
    ids=lambda value: str(value)[:25],
)
def test_the_limits_of_size(text, code, line):
    with pytest.raises(InputError) as raised:
        read_table(text)
    assert (raised.value.code, raised.value.line) == (code, line)


@pytest.mark.parametrize(
    ("question", "code"),
    [("1- 3-", "locking_unknown_lever"), ("(1-) (2-)", "locking_one_at_a_time"), ("", "locking_no_position")],
)
def test_a_question_is_one_lock_on_the_tables_levers(question, code):
    with pytest.raises(InputError, match=code):
        read_question(question, read_table("(1- 2-)"))


SCRAPS = [
    *"()+-±~NR#:;,* \n\t\0٣²{}<\\",
    "move ",
    "lever ",
    "if ",
    " locks ",
    " or ",
    "needs ",
    "free ",
    "9" * 30,
]


def mangled(chance, text):
    characters = list(text)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(characters))
        characters[at : at + chance.randint(0, 3)] = chance.choice([*SCRAPS, chr(chance.randrange(0xD7FF))])
    return "".join(characters)


def test_any_file_gives_a_result_or_a_worded_error(study):
    chance = random.Random(1898)
    texts = [
        each.text for language in LANGUAGES for id, each in examples(language).items() if id != "large-frame"
    ]
    results, errors = 0, set()
    for _ in range(1500):
        raw = chance.choice(
            [
                *[mangled(chance, chance.choice(texts)).encode(chance.choice(("utf-8", "cp1252")), "replace")]
                * 4,
                "".join(chance.choices([*SCRAPS, *"123"], k=12)).encode(),
                chance.randbytes(20).replace(b"\0", b""),
            ]
        )
        try:
            found = study(decode(raw))
        except InputError as error:
            assert error.line or error.code in ("locking_empty", "not_text")  # noqa: PT017
            errors.add((error.code, explain(error, "fr")))
        else:
            results += 1
            assert all(say(f"locking.finding.{each.code}", "fr", each.facts) for each in found.findings)
    assert results > 100
    assert len({code for code, _ in errors}) > 10
