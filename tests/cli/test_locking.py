import json
import os
import pty
import signal
import subprocess

from tests.support.locking import doubling_table

TABLE = """title: [bold]Dépôt\x1b[2J
(1R 2N)
(2\N{MINUS SIGN} 3+)
(1- 3+)
(4~)
(3- 5-)
move Out: 1-; needs 6+; free 5
"""


def test_json_gives_the_closure_the_redundant_locks_and_the_immobile_levers(cabine, tmp_path):
    (tmp_path / "frame.txt").write_text(TABLE, encoding="utf-16", newline="\r\n")
    result = json.loads(cabine("locking", "frame.txt", "--json").stdout)
    closure = ["4±", "1- 2+", "1- 3+", "1- 5-", "2- 3+", "2- 5-", "3- 5-"]
    assert result["closure"] == [lock.split() for lock in closure]
    assert (result["redundant"], result["immobile"]) == ([["1-", "3+"]], ["4"])


def test_the_report_sets_derived_locks_apart_and_keeps_text_as_text(cabine, tmp_path):
    (tmp_path / "frame.txt").write_text(TABLE, encoding="utf-8")
    printed = cabine("locking", "frame.txt").stdout
    rows = [[cell.strip() for cell in line.split("│")[1:-1]] for line in printed.splitlines()]
    assert printed.startswith("[bold]Dépôt [2J\n")
    assert rows[rows.index(["5", "", "3-", ""]) + 1] == ["", "", "> 1- 2-", ""]
    assert ["Out", "1-", "2 3", "_5_", "4", "(6)"] in rows
    assert "Lever 4 can never move" in printed
    assert "line 4  (1- 3+) follows from lines 2, 3" in printed


def test_why_derives_a_lock_of_an_example_in_the_users_language(cabine):
    lines = cabine("locking", "facing-points", "--why", "2R 3R", CABINE_LANG="fr").stdout.splitlines()
    assert lines[0] == "(2- 3-) découle du tableau."
    assert lines[-1].startswith("3.  (2- 3-)  Levier 4\xa0: normal, il exclut (3-)")


def test_a_mistake_names_the_file_and_line_or_the_option(refusal, tmp_path):
    (tmp_path / "frame.txt").write_text("(1- 2+)\n(3- 3+)\n")
    assert refusal("locking", "frame.txt", "--json") == "cabine: frame.txt, line 2: Lever 3 is named twice."
    assert refusal("locking", "facing-points", "--why", "9-") == "cabine: --why: The table has no lever 9."


def test_long_work_shows_progress_on_a_terminal_until_it_is_interrupted(command, environment, tmp_path):
    (tmp_path / "frame.txt").write_text(doubling_table(40))
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [command, "locking", tmp_path / "frame.txt"],
        env=environment | {"TERM": "xterm"},
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a test runner may ignore it
    ) as process:
        os.close(terminal)
        shown = b""
        while b"of the work allowed" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == b""
    os.close(screen)
    assert process.returncode == 130
