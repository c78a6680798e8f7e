"""Whatever is imported gives a station that works, or a message. Set CABINE_SEEDS to try more."""

import json
import os
from collections import Counter
from random import Random

import pytest

from app.kernel.errors import InputError
from app.layout.loader import load_station
from app.training.setup import Setup, open_simulation
from app.web.panel import artwork_of, plan_of
from app.words import LANGUAGES, explain, say
from app.workshop.importing import MAX_IMPORT_BYTES, exercise_text, import_layout
from tests.support.foreign import as_bytes, busy_terminus, railjson, terminus

TRIES = 24 * int(os.environ.get("CABINE_SEEDS", "5"))
ODDITIES = (
    *(None, True, 0, 1, -1, 0.001, 1e9, 1e308, float("nan"), 10**30, [], {}, [[]], {"id": 1}),
    *("", " ", "0", "é" * 45, "x" * 300, "=1+1", "a\nb", '"""\\', "\ud800", "e\u0301", "z1", "n3", "#N/A"),
    *("BUFFER", "PointsItem", "EndItem", "link", "crossing", "STOP_TO_START", "23:59:59", "99:00", "a,b;c"),
)


def small_railjson():
    model = terminus(roads=3, throats=1, crossovers=2, seed=1, slips=True, ends="buffer")
    limit = {"id": "slow", "speed_limit": 9, "track_ranges": [{"track": "T0", "begin": 10, "end": 90}]}
    return railjson(model, model.routes()[:2]) | {"speed_sections": [limit]}


def small_ts2():
    return busy_terminus(trains=3, roads=3, throats=1, crossovers=2, seed=1)


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


def spoil(document, dice):
    """Mostly in ways that leave it well formed, since those reach furthest."""
    found = list(slots(document))
    holder, key = dice.choice(found)
    roll, old = dice.random(), holder[key]
    if roll < 0.15:
        del holder[key]
    elif roll < 0.45:
        holder[key] = json.loads(json.dumps(dice.choice([each[k] for each, k in found if k == key])))
    elif roll < 0.7 and isinstance(old, str):
        new = dice.choice(
            [each for each in (*ODDITIES, *(h[k] for h, k in found[::40])) if type(each) is str]
        )
        return json.loads(json.dumps(document).replace(json.dumps(old), json.dumps(new)))
    else:
        holder[key] = json.loads(json.dumps(dice.choice(ODDITIES)))
    return document


def worded(error):
    assert all(explain(error, language).replace("\xa0", " ").isprintable() for language in LANGUAGES)
    return error.code


def outcome(raw):
    try:
        imported = import_layout(raw)
    except InputError as error:
        return worded(error)
    for remark in imported.report:
        assert say(f"import.{remark.code}", "fr", remark.facts).replace("\xa0", " ").isprintable()
    setup = Setup(imported.station_text.encode().decode())
    station = load_station(setup.station_text)
    assert plan_of(station)["levers"].keys() == station.levers.keys()
    assert artwork_of(station).windows.keys() == station.sections.keys()
    if imported.timetable_text:
        open_simulation(setup.with_exercise(exercise_text(imported.timetable_text)), watched=False)
    return "imported"


@pytest.mark.parametrize("sample", [small_railjson, small_ts2])
def test_a_spoilt_document_gives_a_station_or_a_message(sample):
    outcomes, text = Counter(), json.dumps(sample())
    for seed in range(TRIES):
        dice, document = Random(seed), json.loads(text)
        for _ in range(dice.randint(1, 3)):
            document = spoil(document, dice)
        try:
            outcomes[outcome(as_bytes(document))] += 1
        except Exception as failure:
            failure.add_note(f"seed {seed}")
            raise
    assert outcomes["imported"] > TRIES / 10
    assert len(outcomes) >= 5


@pytest.mark.parametrize("sample", [small_railjson, small_ts2])
def test_so_do_spoilt_bytes(sample):
    raw, outcomes = as_bytes(sample()), Counter()
    for dice in map(Random, range(TRIES // 2)):
        at = dice.randrange(len(raw))
        outcomes[
            outcome(raw[:at] + dice.randbytes(dice.randint(0, 3)) + raw[at + dice.choice((1, 9, 9999)) :])
        ] += 1
    assert outcomes["bad_json"] > TRIES / 10


@pytest.mark.parametrize(
    ("raw", "code"),
    [
        (b"", "bad_json"),
        (b"[1]", "import_unknown_format"),
        (b"PK\x03\x04", "import_is_zip"),
        (b"[" * 100_000, "import_too_deep"),
        (b"[" * 40 + b"]" * 40, "import_unknown_format"),
        (b'"' + b"[" * 100 + b'"', "import_unknown_format"),
        (b"9" * 5000, "bad_json"),
        (b" " * (MAX_IMPORT_BYTES + 1), "file_too_large"),
        (
            as_bytes({"version": "3.4", "track_sections": [{"id": "a", "length": 1}] * 6001}),
            "import_too_many",
        ),
        (as_bytes({"version": "2.0", "track_sections": []}), "import_version"),
        (as_bytes({"options": {"version": 0.6}, "trackItems": {}}), "import_version"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_limits_hold(raw, code):
    assert outcome(raw) == code


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    document = small_ts2()
    document["options"]["title"] = "Épône-Mézières"
    text = json.dumps(document, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert import_layout(text.encode(encoding)) == import_layout(as_bytes(document))
