"""The manual against the product: its examples run, and the names that it gives exist."""

import doctest
import gzip
import json
import re
import shlex
import shutil
import textwrap
from dataclasses import fields
from itertools import pairwise
from pathlib import Path

import click
import pytest

import engine
from engine import Parser, load_grammar
from engine.evaluation import treebanks
from engine.grammar.settings import Settings
from engine.grammar.source import Span
from engine.notations.manifest import Manifest, ManifestFile
from engine.notations.remote.protocol import Word
from tests.support.cli import lfg
from tests.support.files import PROJECT, write_files
from tests.support.suites import conllu
from tests.support.xle import grammar_text
from workbench import cli
from workbench.lessons.catalogue import find_lesson

DOCS = PROJECT / "docs"
PAGES = [PROJECT / "README.md", *sorted(DOCS.glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
# The others open a window, serve, or take minutes, so their arguments are only checked.
RUN = ("check", "compare", "evaluate", "parse", "replay", "test", "train")
WRITES = ("-o", "--output", "--report", "--save", "--junit")


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"(?ms)^( *)```{language}\n(.*?)^\1```", text_of(page))
    return [textwrap.dedent(block) for _, block in found]


def command_lines(page):
    lines = re.findall(r"(?m)^ *lfg (.*)", text_of(page).replace("\\\n", ""))
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def pages_with(examples):
    pages = [page for page in PAGES if examples(page)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def commands(group=cli.lfg):
    yield group
    if isinstance(group, click.Group):
        for name in group.list_commands(None):
            yield from commands(group.get_command(None, name))


@pytest.fixture(scope="module")
def treebank():
    parse = Parser(load_grammar("french")).open("Le chien aboie")
    return treebanks.dumps([treebanks.annotate(parse, [])])


@pytest.fixture
def examples_folder(tmp_path, monkeypatch, treebank):
    """The working folder, with the files that the examples name."""
    lefff = "hérisson\tnc\thérisson\tms\nronfle\tv\tronfler\tPS13s\n"
    (tmp_path / "lefff-3.4.mlex.gz").write_bytes(gzip.compress(lefff.encode()))
    words = "the D * . cat N * (^ PRED)='cat'. sleeps V * (^ PRED)='sleep<(^ SUBJ)>'."
    files = {
        "corpus.txt": "Le chien aboie\n",
        "gold.conllu": conllu("Le/2/det chien/3/nsubj aboie/0/root"),
        "gold.treebank": treebank,
        "my.treebank": treebank,
        "my.suite": blocks("testing.md", "suite")[0],
        "my-grammar.lfg": grammar_text("S --> NP: (^ SUBJ)=!; V. NP --> D N.", words),
    }
    monkeypatch.chdir(write_files(tmp_path, files))
    return tmp_path


def check_arguments(words):
    """Raises click.UsageError unless the command takes these options."""
    command = cli.lfg
    while isinstance(command, click.Group) and words and not words[0].startswith("-"):
        command, words = command.get_command(None, words[0]), words[1:]
    command.make_parser(click.Context(command)).parse_args(words)


def can_run(words):
    """Not if it needs a cluster or a corpus that we do not ship, or runs a sample's whole suite."""
    if words[0] == "test" and "my.suite" not in words:
        return False
    read = (word for before, word in pairwise(words) if before not in WRITES)
    files = (word for word in read if re.fullmatch(r"\S+\.[a-z]+", word))
    return words[0] in RUN and "--cluster" not in words and all(Path(x).exists() for x in files)


@pages_with(command_lines)
def test_the_command_lines_work(page, examples_folder, capsys):
    for words in command_lines(page):
        check_arguments(words)
        if can_run(words):
            code, _, errors = lfg(capsys, *words)
            assert code in ((0, 1) if words[0] == "parse" else (0,)), (words, errors)


@pages_with(lambda page: blocks(page, "python"))
def test_the_python_examples_run(page, examples_folder):
    if ">>>" in text_of(page):
        outcome = doctest.testfile(str(page), False, encoding="utf-8")
        assert outcome.attempted > 10
        assert outcome.failed == 0
        return
    from PySide6.QtWidgets import QLabel

    from workbench.session import Session

    for example in blocks(page, "python"):
        exec(example, {"QLabel": QLabel, "Session": Session})


@pages_with(lambda page: blocks(page, "toml"))
def test_the_manifests_have_no_errors(page):
    for example in blocks(page, "toml"):
        manifest = ManifestFile(Path("grammar.toml"), example)
        manifest.settings(Settings())
        assert manifest.diagnostics == []


@pytest.mark.parametrize("page", ["lexing.md", "ranking.md"])
def test_what_are_given_as_the_defaults_are_so(page):
    manifest = ManifestFile(Path("grammar.toml"), blocks(page, "toml")[0])
    assert manifest.settings(Settings()) == Settings()


def test_the_xlfg_examples_make_one_grammar(tmp_path):
    grammar = load_grammar(
        write_files(tmp_path, {"g.lexicon": "\n".join(blocks("xlfg.md", "xlfg"))})
    )
    assert Parser(grammar).parse("le chien aboie").solutions == 1
    assert [entry.category for entry in grammar.lexicon.lookup("aimée")] == ["ppart"]


def test_the_xle_examples_make_one_grammar(tmp_path):
    write_files(tmp_path, {"demo.lfg": "".join(blocks("xle.md", "xle"))})
    assert Parser(load_grammar(tmp_path)).parse("Kim walks").solutions == 1


def test_the_first_ten_minutes_solve_the_first_lesson(tmp_path, capsys):
    folder = shutil.copytree(find_lesson("1").folder, tmp_path / "lesson")
    assert lfg(capsys, "test", folder)[0] == 1
    *entries, rule = blocks("lessons.md", "xlfg")
    write_files(folder, {"more.lexicon": "".join(entries), "more.rules": rule})
    (folder / "grammar.toml").unlink()  # it lists the files
    assert lfg(capsys, "test", folder)[0] == 0


def test_the_lefff_table_makes_entries(examples_folder):
    (table,) = blocks("lefff.md", "toml")
    grammar = "\n".join(blocks("xlfg.md", "xlfg"))
    write_files(examples_folder, {"grammar.toml": table, "g.lexicon": grammar})
    parser = Parser(load_grammar(examples_folder, ["lefff-3.4.mlex.gz"]))
    assert parser.parse("le hérisson ronfle").status == "ok"


def test_the_served_entry_follows_the_protocol():
    (example,) = blocks("lexicon-server.md", "json")
    word = Word.read({"entries": [json.loads(example)]}, "the", Span("grammar.toml", 1))
    assert word.written() == {"entries": [json.loads(example)]}


def test_the_flags_of_the_manual_are_those_of_the_commands():
    options = [x for command in commands() for x in command.params if isinstance(x, click.Option)]
    spellings = [{*option.opts, *option.secondary_opts} for option in options]
    ours = re.sub(r"(?m)^ *(dask|pip|python) .*", "", MANUAL)
    named = set(re.findall(r"(?<=[\s`/])--[a-z][a-z-]*", ours)) - {"--help"}
    assert named - set().union(*spellings) == set()
    assert [flags for flags in spellings if not flags & named] == []


def test_every_key_of_the_manifest_is_documented():
    tables = [Manifest(), *(getattr(Settings(), table.name) for table in fields(Settings))]
    keys = {key.name for table in tables for key in fields(table)}
    assert {key for key in keys if not re.search(rf"[`\[.\n]{key}([`\]]| =)", MANUAL)} == set()


def test_every_benchmark_has_its_section():
    names = {path.stem for path in (PROJECT / "tests" / "benchmarks").glob("[a-z]*.py")}
    assert set(re.findall(r"(?m)^## `(\w+)`", text_of("benchmarks.md"))) == names


def test_every_public_name_exists_and_is_documented():
    page = text_of("python.md")
    for name in engine.__all__:
        assert getattr(engine, name).__name__ == name
        assert name in page


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text_of(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"(?s)```.*?```|`[^`]*`", "", text_of(page))
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), (name, anchor)


def test_the_files_that_the_manual_names_exist():
    named = re.findall(r"`((?:engine|workbench|tests)/[\w/.]+)`", MANUAL)
    assert [name for name in named if not (PROJECT / name).exists()] == []
