"""What a release wrote must go on opening whole, and what it offered must go on existing.

Each folder here is named after the release that wrote its files. They are never written again.
"""

import json
import shutil
import tomllib
from dataclasses import asdict
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from engine import load_grammar
from engine.evaluation import profiles, treebanks
from engine.grammar.source import Span
from engine.notations.remote import codec, consent, protocol
from engine.notations.remote.address import Address
from engine.ranking import model
from tests.released.interface import command_lines, json_fields
from tests.support.cli import lfg
from tests.support.servers import serving
from workbench.editor.drafts import Drafts
from workbench.preferences import Preferences, locate_settings

HERE = Path(__file__).parent
FORMATS = (
    "text",
    "json",
    "svg",
    "pdf",
    "png",
    "latex",
    "latex-snippet",
    "prolog",
    "conllu",
    "triples",
)


@pytest.fixture(
    autouse=True,
    params=[path.parent for path in HERE.glob("*/commands.txt")],
    ids=lambda path: path.name,
)
def release(request, tmp_path, monkeypatch):
    shutil.copytree(request.param, tmp_path / "release")
    monkeypatch.chdir(tmp_path / "release")


def text(name):
    return Path(name).read_text(encoding="utf-8")


def holds(now, then):
    """Whether `now` is `then`, but for keys that were added."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], then[key]) for key in then)
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_commands_and_flags():
    assert set(text("commands.txt").splitlines()) - set(command_lines()) == set()


@pytest.mark.parametrize("name", FORMATS)
def test_output_formats(name, capsys, qapp):
    assert lfg(capsys, "parse", ".", "the miller grinds", "-f", name, "-o", "out")[0] == 0
    assert Path("out").stat().st_size


def test_manifest():
    grammar, written = load_grammar("."), tomllib.loads(text("grammar.toml"))
    settings = asdict(grammar.settings)
    assert Path(settings["learning"]["model"]).samefile(written["learning"].pop("model"))
    assert holds(settings, {table: keys for table, keys in written.items() if table in settings})
    assert not grammar.diagnostics
    assert grammar.lexicon.lookup("café")


def test_results_keep_their_fields_and_can_be_resumed(capsys):
    then = [json.loads(line) for line in text("results.jsonl").splitlines()]
    command = "parse", ".", *(result["sentence"] for result in then), "--best", "2"
    code, output, _ = lfg(capsys, *command, "--format", "json")
    now = [json.loads(line) for line in output.splitlines()]
    assert (code, set(json_fields(then)) - set(json_fields(now))) == (1, set())
    counts = ("format", "status", "trees", "solutions", "unoptimal")
    assert holds(now, [{key: result[key] for key in counts} for result in then])
    before = text("results.jsonl")
    assert lfg(capsys, *command, "--output", "results.jsonl", "--resume")[0] == 1
    assert text("results.jsonl") == before


def test_results_of_a_later_format_are_not_resumed(capsys):
    first = json.loads(text("results.jsonl").splitlines()[0])
    Path("later.jsonl").write_text(json.dumps(first | {"format": 99}) + "\n")
    code, _, error = lfg(capsys, "parse", ".", first["sentence"], "-o", "later.jsonl", "--resume")
    assert (code, "not format 99; update" in error) == (2, True)


def test_evaluation_keeps_its_fields(capsys):
    code, output, _ = lfg(capsys, "evaluate", ".", "mill.treebank", "-fjson", "--also-no-rank")
    then, now = json.loads(text("evaluation.json")), json.loads(output)
    assert (code, set(json_fields(then)) - set(json_fields(now))) == (0, set())


def test_profile(capsys):
    again = profiles.dumps("mill", profiles.load(Path("mill.profile")))
    assert holds(tomllib.loads(again), tomllib.loads(text("mill.profile")))
    assert lfg(capsys, "test", ".", "--save", "now.profile")[0] == 1
    assert lfg(capsys, "compare", "mill.profile", "now.profile")[0] == 0


def test_treebank(capsys):
    again = treebanks.dumps(treebanks.load(Path("mill.treebank")))
    assert holds(tomllib.loads(again), tomllib.loads(text("mill.treebank")))
    assert lfg(capsys, "replay", ".", "mill.treebank")[0] == 0


def test_model():
    again = model.dumps(model.load_model("mill.model"))
    assert holds(json.loads(again), json.loads(text("mill.model")))


def test_a_client_reads_the_server_and_a_server_answers_the_client():
    answers = json.loads(text("server.json"))
    about, words, near = (protocol.read_message(json.dumps(x).encode()) for x in answers.values())
    assert "v" in protocol.About.read(about).categories
    for form, word in words["words"].items():
        assert protocol.Word.read(word, form, Span("", 1)).written() == word
    assert "miller" in protocol.read_near(near)
    with serving(load_grammar(".")) as server:
        for request, answer in answers.items():
            with build_opener(ProxyHandler({})).open(server.url + request) as response:
                now = json.load(response)
            assert holds(now, answer | {"revision": now["revision"]})


def test_every_kind_of_description_that_a_server_sends():
    for description in map(json.loads, text("descriptions.jsonl").splitlines()):
        assert codec.encode(codec.decode(description, Span("", 1))) == description


def test_the_users_own_files(monkeypatch, qapp):
    with monkeypatch.context() as patch:
        for variable in ("LFG_CONFIG_DIR", "LFG_CACHE_DIR"):
            patch.setenv(variable, str(Path("user").absolute()))
        locate_settings()
        preferences, draft = Preferences.load(), Drafts().abandoned("mill.rules")
        assert consent.is_allowed(Address.parse("http://127.0.0.1:8750"))
    assert draft.text == "S -> NP VP; // é\n"
    kept = {"recent": ["french", "english"], "history": ["Le chien aboie"], "grammar": "french"}
    kept |= {"sentence": "Le chien aboie", "theme": "dark", "font_size": 14, "wrap": False}
    assert holds(asdict(preferences), kept)
