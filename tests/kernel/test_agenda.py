from app.kernel.agenda import Agenda, Timer


def run_out(agenda):
    fired = []
    while (due_ms := agenda.next_due_ms()) is not None:
        agenda.now_ms = due_ms
        fired.append((due_ms, agenda.pop_due()[1]))
    return fired


def test_timers_fire_in_time_order_then_in_the_order_they_were_set():
    agenda = Agenda()
    for subject, at_ms in (("late", 9), ("z", 5), ("a", 5)):
        agenda.set(Timer.TRAIN, subject, at_ms)
    assert run_out(agenda) == [(5, "z"), (5, "a"), (9, "late")]


def test_setting_a_timer_again_moves_it_and_leaves_other_kinds_alone():
    agenda = Agenda(now_ms=100)
    agenda.set_in(Timer.BLADES, "14", 5)
    agenda.set_in(Timer.TRAIN, "14", 6)
    agenda.set_in(Timer.BLADES, "14", 7)
    assert run_out(agenda) == [(106, "14"), (107, "14")]


def test_a_cancelled_timer_never_fires():
    agenda = Agenda()
    agenda.set(Timer.TRAIN, "79", 5)
    agenda.cancel(Timer.TRAIN, "79")
    assert not agenda.is_set(Timer.TRAIN, "79")
    assert run_out(agenda) == []


def test_nothing_fires_early_and_time_never_runs_back():
    agenda = Agenda(now_ms=100)
    agenda.set(Timer.TRAIN, "soon", 101)
    assert agenda.pop_due() is None
    agenda.set(Timer.TRAIN, "overdue", 3)
    assert run_out(agenda) == [(100, "overdue"), (101, "soon")]
