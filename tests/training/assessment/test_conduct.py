"""Each thing that a signaller can do wrong, beside the same thing done for a good reason."""

import pytest

from app.training.assessment import judges
from app.training.assessment.judges import Judge
from app.training.assessment.marking import shown_figures
from app.training.assessment.results import MAX_LISTED, Kind
from tests.support.assessed import AssessedCabin


@pytest.fixture
def cabin():
    return AssessedCabin()


def signal_in(cabin, platform="II", booked="II"):
    cabin.route("Lille", platform)
    cabin.wait(3)
    cabin.train("79", at="Lille", to=booked)


def test_a_signal_put_back_in_a_drivers_face_is_blamed_for_the_overrun(cabin):
    signal_in(cabin)
    cabin.until_event("train_entered", "79", "Lille.1")
    put_back_ms = cabin.now_ms
    cabin.do("lever", id="6", notch="A")
    cabin.until_event("incident")
    finding = cabin.finding("put_back")
    assert (finding.verdict, finding.time_ms) == ("running", put_back_ms)
    assert finding.facts == {"signal": "Lille", "train": "79"}
    assert cabin.verdicts("incident") == [("put_back", True)]


def test_a_signal_closed_with_no_train_near_or_by_the_train_itself_is_no_finding(cabin):
    cabin.route("I", "Calais")
    cabin.wait(5)
    cabin.restore("1", "5")
    signal_in(cabin)
    cabin.until_event("train_arrived", "79")
    cabin.restore_spent()
    assert cabin.sheet().findings == []


def test_a_signal_put_back_to_keep_a_train_out_of_works_is_right(cabin):
    cabin.train("79", at="I", to="Calais")
    cabin.route("I", "Calais")
    cabin.until(lambda: cabin.aspect("I") != "stop")
    cabin.fault("line_blocked", "Calais")
    cabin.do("lever", id="1", notch="A")
    assert cabin.verdicts("put_back") == [("to_protect", False)]


def test_a_wrong_route_is_found_at_the_moment_that_it_was_set(cabin):
    set_ms = cabin.now_ms
    signal_in(cabin, platform="III")
    cabin.until_event("train_arrived", "79")
    finding = cabin.finding("wrong_route")
    assert (finding.counts, finding.time_ms) == (True, set_ms)
    assert (finding.facts["booked"], finding.facts["towards"]) == ("II", "III")


@pytest.mark.parametrize(
    ("trouble", "verdict"),
    [
        ({"do": "train", "id": "80", "at": "II"}, "platform_taken"),
        ({"do": "fault", "kind": "section_occupied", "id": "II"}, "round_a_fault"),
    ],
)
def test_a_diversion_with_a_reason_is_no_wrong_route(cabin, trouble, verdict):
    cabin.do(**trouble)
    signal_in(cabin, platform="III")
    cabin.until_event("train_arrived", "79")
    assert cabin.verdicts("wrong_route") == [(verdict, False)]


def test_a_seal_is_right_only_against_a_fault_and_with_no_train_there(cabin):
    cabin.train("79", at="I")
    for section in ("I", "II"):
        cabin.fault("section_occupied", section)
    for section in ("I", "II", "III"):
        cabin.do("release", kind="section", id=section, reason="Red")
    assert cabin.verdicts("seal") == [("train_there", True), ("right", False), ("no_fault", True)]
    assert cabin.sheet().figures.wrong_seals == 2


def test_a_signal_released_over_open_points_wrecks_the_train_and_is_blamed(cabin):
    cabin.train("79", at="I", to="Calais")
    cabin.fault("points_gaping", "4")
    cabin.route("I", "Calais")
    cabin.wait(5)
    cabin.do("release", kind="signal", id="I", reason="It will not clear")
    cabin.until_event("incident")
    assert cabin.verdicts("seal") == [("points_unsafe", True)]
    assert cabin.verdicts("incident") == [("seal", True)]


@pytest.mark.parametrize("wound", [True, False])
def test_an_order_is_safe_over_undetected_points_once_they_are_clamped(cabin, wound):
    cabin.train("79", at="I", to="Calais")
    cabin.fault("points_undetected", "4")
    cabin.route("I", "Calais")
    cabin.do("lineman", kind="points", id="4")
    if wound:
        cabin.send_for("wind", id="4", lie=cabin.view["points"]["4"]["commanded"])
    cabin.order("79", "I")
    assert cabin.verdicts("order") == [("safe", False) if wound else ("points_unsafe", True)]
    assert cabin.verdicts("fault") == [("followed", False) if wound else ("unsafe", True)]


def test_an_order_with_no_route_is_blamed_for_what_follows(cabin):
    cabin.route("II", "Lille")
    cabin.wait(5)
    cabin.restore("2", "6")
    cabin.train("79", at="I")
    cabin.order("79", "I")
    cabin.until_event("incident")
    assert cabin.verdicts("order") == [("no_route", True)]
    assert cabin.verdicts("incident") == [("order", True)]


def test_a_driver_who_passes_a_red_is_not_the_signallers_incident(cabin):
    cabin.train("79", at="Lille", to="II")
    cabin.fault("train_passes_red", "79")
    cabin.until_event("incident")
    cabin.wait(15)
    cabin.send_for("lineman", kind="train", id="79")
    assert set(cabin.verdicts("incident")) == {("unavoidable", False)}
    assert (cabin.finding("fault").verdict, cabin.finding("fault").seconds) == ("followed", 15)
    assert cabin.sheet(incidents=0).failed == []


def test_a_train_signalled_into_works_is_the_signallers_incident(cabin):
    cabin.fault("line_blocked", "Calais")
    cabin.wait(60)
    cabin.train("79", at="I", to="Calais")
    cabin.route("I", "Calais")
    cabin.until_event("incident")
    assert cabin.verdicts("incident") == [("signalled", True)]
    assert cabin.verdicts("fault") == [("unsafe", True)]


def test_a_refused_lever_counts_unless_a_fault_held_it(cabin):
    cabin.pull("5")
    cabin.fault("points_undetected", "4")  # these are the points in dispute, but not the reason
    cabin.why_locked("6", "odd")
    cabin.fault("lever_lock", "5")
    cabin.why_held("5")
    cabin.do("lineman", kind="lever", id="5")
    cabin.refused("lineman", kind="lever", id="5")
    assert cabin.verdicts("refusal") == [("refused", True), ("by_a_fault", False)]


def test_a_flood_of_refusals_is_counted_whole_and_listed_in_part(cabin):
    cabin.pull("5")
    for _ in range(MAX_LISTED + 7):
        cabin.why_locked("6", "odd")
    sheet = cabin.sheet()
    assert (sheet.figures.refusals, len(sheet.findings), sheet.unlisted) == (MAX_LISTED + 7, MAX_LISTED, 7)


def test_a_judge_counts_its_own_findings_and_only_where_it_sits(monkeypatch):
    class Collars(Judge):
        kind = Kind.REFUSAL

        @classmethod
        def sits_at(cls, station):
            return len(station.positions) == 1

        def hear(self, event):
            if event.kind == "collar_put":
                self.find("collared", self.staffing.post_of(event.by, []), True, {})

    monkeypatch.setattr(judges, "JUDGES", (Collars,))
    sheets = []
    for cabin in (AssessedCabin("school"), AssessedCabin("paris-nord-1")):
        cabin.do("collar", id="1")
        sheets.append(cabin.sheet(refusals=0))
    assert [(sheet.figures.refusals, sheet.failed) for sheet in sheets] == [(1, ["refusals"]), (None, [])]
    assert ["refusals" in shown_figures(sheet.figures) for sheet in sheets] == [True, False]
