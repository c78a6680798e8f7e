import re
import signal
import socket
import subprocess

import httpx


def test_it_says_where_it_listens_uses_the_given_database_and_stops_quietly(command, environment, tmp_path):
    serve = [command, "serve", "--port", "0", "--database", "sqlite:///mine.db"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(serve, cwd=tmp_path, env=environment, **pipes) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            assert httpx.get(f"{address}/healthz", timeout=60, trust_env=False).status_code == 200
            server.send_signal(signal.SIGINT)
            assert (server.communicate(timeout=60)[1], server.returncode) == ("", 0)
        finally:
            server.kill()
    assert (tmp_path / "mine.db").exists()


def test_a_port_in_use_is_named(installed):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = installed("serve", "--port", port, status=2)
    (message,) = done.stderr.splitlines()
    assert (done.stdout, f"Port {port} is already in use" in message) == ("", True)


def test_a_database_that_is_not_a_url_is_explained(installed):
    done = installed("serve", "--port", "0", "--database", "mine.db", status=2)
    (message,) = done.stderr.splitlines()
    assert (done.stdout, "sqlite:///" in message) == ("", True)
