import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

from app.cli.main import main


@pytest.fixture(scope="session")
def command():
    return str(Path(sysconfig.get_path("scripts")) / "cabine")


@pytest.fixture
def environment(tmp_path):
    return {**os.environ, "CABINE_LANG": "en", "PYTHONUTF8": "1", "XDG_DATA_HOME": str(tmp_path)}


@pytest.fixture
def cabine(environment, tmp_path, capsys):
    """Runs the command in this process and an empty folder, and checks how it ends."""

    def run(*arguments, status=0, **variables):
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(tmp_path)
            patch.setattr(os, "environ", environment | variables)
            with pytest.raises(SystemExit) as ended:
                main(list(map(str, arguments)))
        done = subprocess.CompletedProcess(arguments, ended.value.code, *capsys.readouterr())
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def installed(command, environment, tmp_path):
    """Like `cabine`, for what only a process of its own can show."""

    def run(*arguments, status=0, stdout=subprocess.PIPE, **variables):
        done = subprocess.run(
            [command, *map(str, arguments)],
            cwd=tmp_path,
            env=environment | variables,
            stdout=stdout,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            timeout=120,
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def refusal(cabine):
    """The one line that a bad input prints."""

    def run(*arguments, **variables):
        done = cabine(*arguments, status=2, **variables)
        assert done.stdout == ""
        (message,) = done.stderr.splitlines()
        return message

    return run
