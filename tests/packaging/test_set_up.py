"""The scripts run with nothing on PATH but stand-ins, so nothing is downloaded or installed."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[2] / ".ci"
ONLY_STARTS = '[ "$3" = --version ]'  # a Python whose Playwright has no browser, and can download none


@pytest.fixture
def machine(tmp_path):
    def run(script="install-chromium", **programs):
        (tmp_path / "env").symlink_to(shutil.which("env"))
        (tmp_path / "calls").touch()
        for name, body in {"id": "echo 0", "python": ONLY_STARTS, **programs}.items():
            program = tmp_path / name.replace("_", "-")
            program.write_text(f'#!/bin/sh\necho "{program.name} $*" >> calls\n{body}\n')
            program.chmod(0o755)
        done = subprocess.run(
            ["/bin/sh", SCRIPTS / script, "python", "folder"],
            cwd=tmp_path,
            env={"PATH": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        return done, (tmp_path / "calls").read_text()

    return run


def test_a_chromium_on_path_is_enough(machine):
    done, calls = machine(chromium_browser="")
    assert (done.returncode, calls) == (0, "python -m playwright --version\n")


def test_a_playwright_that_does_not_start_is_given_its_library(machine):
    done, calls = machine(chromium="", python="[ -e installed ]", apt_get=": > installed")
    assert done.returncode == 0
    assert "--no-install-recommends libatomic1" in calls


def test_a_playwright_that_still_does_not_start_gives_its_own_reason(machine):
    done, _ = machine(chromium="", python="echo no such library >&2; exit 1", apt_get="")
    assert done.returncode == 1
    assert "no such library\nThe browser tests need Playwright" in done.stderr


def test_playwrights_download_comes_before_the_system(machine):
    done, calls = machine(
        python=f'[ "$3" = install ] && : > downloaded; [ -e downloaded ] || {ONLY_STARTS}', apt_get=""
    )
    assert done.returncode == 0
    assert "playwright install" in calls
    assert "apt-get" not in calls


def test_the_system_package_comes_without_extras_when_the_download_fails(machine):
    done, calls = machine(apt_get=f'[ "$1" = update ] || {shutil.which("cp")} id chromium')
    assert done.returncode == 0
    assert "--no-install-recommends chromium" in calls


def test_with_no_way_to_get_one_it_says_what_to_do(machine):
    done, _ = machine()
    assert done.returncode == 1
    assert "Install one, put it on PATH" in done.stderr


WITHOUT_ENSUREPIP = 'case "$2" in *version_info*) echo 3.12;; *ensurepip) exit 1;; esac'


def test_a_whole_python_needs_no_package(machine):
    done, calls = machine("create-venv", python="echo 3.11", apt_get="")
    assert (done.returncode, calls.splitlines()[-1]) == (0, "python -m venv folder")
    assert "apt-get" not in calls


def test_debians_python_is_given_its_venv_package(machine):
    done, calls = machine("create-venv", python=WITHOUT_ENSUREPIP, apt_get="")
    assert done.returncode == 0
    assert calls.endswith("python3.12-venv\npython -m venv folder\n")


@pytest.mark.parametrize(
    ("python", "said"), [(WITHOUT_ENSUREPIP, "Install python3.12-venv"), ("echo 3.9", "python is 3.9")]
)
def test_a_python_that_will_not_do_is_named_and_makes_no_folder(machine, python, said):
    done, calls = machine("create-venv", python=python)
    assert done.returncode == 1
    assert said in done.stderr
    assert "-m venv" not in calls
