import json
import os
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest

from engine import load_grammar
from engine.errors import LFGError
from tests.support.servers import serving, write_student
from tests.support.toy import write_toy_grammar
from workbench.lexicon_server import LexiconServer

LFG = [sys.executable, "-m", "workbench.cli"]


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_CACHE_DIR", str(tmp_path / "cache"))
    with serving(load_grammar(write_toy_grammar(tmp_path / "teacher"))) as running:
        yield running


@pytest.fixture
def student(server, tmp_path):
    return write_student(tmp_path / "student", server.url)


def lfg(*arguments):
    command = [*LFG, *map(str, arguments)]
    return subprocess.run(command, input="", capture_output=True, encoding="utf-8", timeout=120)


@pytest.mark.parametrize(
    ("method", "target", "status"),
    [
        ("GET", "/v1/words?form=owl", 200),
        ("GET", "/v1/words", 400),
        ("GET", "/v1/words?form=%00", 400),
        ("GET", "/v1/words?" + "form=a&" * 51, 400),
        ("GET", "/v2/about", 404),
        ("GET", "/toy.lexicon", 404),
        ("PUT", "/v1/words?form=owl", 501),
    ],
)
def test_it_answers_look_ups_and_nothing_else(server, method, target, status, tmp_path):
    with closing(HTTPConnection("127.0.0.1", server.address.port, timeout=30)) as connection:
        connection.request(method, target)
        response = connection.getresponse()
        assert response.status == status
        assert tmp_path.name.encode() not in response.read()


def test_a_port_in_use_is_a_clear_error(server, tmp_path):
    with pytest.raises(LFGError, match="cannot listen on"):
        LexiconServer(load_grammar(tmp_path / "teacher"), "127.0.0.1", server.address.port)


def test_the_command_serves_on_loopback_and_workers_share_the_consent(tmp_path):
    command = [*LFG, "serve-lexicon", str(write_toy_grammar(tmp_path / "t")), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            url = [process.stdout.readline() for _ in range(3)][-1].split('"')[1]
            assert url.startswith("http://127.0.0.1:")
            student, corpus = write_student(tmp_path / "s", url), tmp_path / "corpus.txt"
            corpus.write_text("the owl hoots\nthe owls hoots\n" * 3)
            refused = lfg("check", student)
            assert refused.returncode == 1 and "--allow-server" in refused.stderr
            run = lfg("parse", student, "-i", corpus, "-j", "2", "-f", "json", "--allow-server")
            assert [json.loads(line)["solutions"] for line in run.stdout.splitlines()] == [1, 0] * 3
            assert lfg("check", student).returncode == 0
        finally:
            process.terminate()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("reply", "code"), [(b"y\n", 0), (b"\n", 1)])
def test_a_terminal_is_asked(server, student, reply, code):
    keyboard, terminal = os.openpty()
    os.write(keyboard, reply)
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    run = subprocess.run([*LFG, "check", str(student)], timeout=120, **streams)
    assert server.url.encode() in os.read(keyboard, 4096)
    os.close(keyboard)
    os.close(terminal)
    assert (run.returncode, bool(server.requests)) == (code, code == 0)


def test_the_window_asks_first_and_remembers(driver, server, student):
    question = driver.window.server_question
    driver.open(student)
    assert question.isVisible() and server.url in question.text.text()
    question.decline_button.click()
    driver.trigger("reload")
    assert not question.isVisible() and server.requests == []
    driver.parse("the owls hoot")
    assert question.isVisible() and server.requests == []
    question.allow_button.click()
    driver.settle()
    assert driver.session.result.status == "ok"
    driver.open(student)
    assert not question.isVisible() and driver.session.result.status == "ok"
