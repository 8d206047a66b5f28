"""However its files were saved, a grammar gives the answers of the clean ones."""

import json
import os
import subprocess
import sys
import unicodedata

import pytest

from tests.support.cli import lfg
from tests.support.files import PROJECT

TEXTS = {
    "a.suite": "# Été\nl'élève rêve (1!)\n*l'élève rêvent\nNP: l'élève\n",
    "corpus.txt": "l'élève rêve\nl'élève rêvent\n",
}
XLFG = {
    "grammar.toml": """\
format = 1
start = "Énoncé"
rules = ["parts/règles.rules"]
lexicon = ["mots.lexicon"]
""",
    "parts/règles.rules": """\
Énoncé -> NP v;
  $$ subj = $1;
  $$ = $2;
NP -> det n;
  $$ = $2; // le nom est la tête
""",
    "mots.lexicon": """\
l' det [];
élève n [pred="élève", number=sg];
rêve v [pred="rêver<subj>", subj=[number=sg]];
rêvent v [pred="rêver<subj>", subj=[number=pl]];
""",
}
XLE = {
    "main.lfg": """\
MY FRENCH CONFIG (1.0)
  ROOTCAT Énoncé.
  FILES parts/règles.lfg.
  RULES (MY FRENCH).
  LEXENTRIES (MY FRENCH).
  GOVERNABLERELATIONS SUBJ.
----
MY FRENCH LEXICON (1.0)
l`' D * .
élève N * (^ PRED) = 'élève' (^ NUM) = sg.
rêve V * (^ PRED) = 'rêver<(^ SUBJ)>' (^ SUBJ NUM) = sg.
rêvent V * (^ PRED) = 'rêver<(^ SUBJ)>' (^ SUBJ NUM) = pl.
----
""",
    "parts/règles.lfg": """\
MY FRENCH RULES (1.0)
Énoncé --> NP: (^ SUBJ) = !; V.
NP --> D N. "le nom est la tête"
----
""",
}


def replacing(*pairs):
    def save(text):
        for old, new in pairs:
            text = text.replace(old, new)
        return text.encode()

    return save


def curled(text):
    pieces = text.replace("'", "’").split('"')
    return (pieces[0] + "".join("“”"[at % 2] + x for at, x in enumerate(pieces[1:]))).encode()


FORMS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "windows-1252": lambda text: curled(text).decode().encode("cp1252"),
    "crlf": replacing(("\n", "\r\n")),
    "cr": replacing(("\n", "\r")),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "non-breaking spaces": replacing((" ", "\u00a0")),
    "curly quotes": curled,
    "arrows": replacing(("-->", "→"), ("->", "\uf0e0"), ("^", "↑"), ("= !", "= ↓"), ("$$", "↑")),
    "no final newline": lambda text: text.rstrip().encode(),
    "backslash and case": replacing(
        ('["parts/règles.rules"]', r"['Parts\RÈGLES.rules']"), ("parts/", "PARTS\\")
    ),
}


def saved(folder, texts, save):
    (folder / "parts").mkdir(parents=True)
    for name, text in (texts | TEXTS).items():
        (folder / name).write_bytes(save(text))
    return folder / next(iter(texts))


def answers(output):
    results = map(json.loads, output.splitlines())
    return [(x["status"], x["analyses"][0]["fstructure"]) for x in results]


@pytest.mark.parametrize("texts", [XLFG, XLE], ids=["xlfg", "xle"])
@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_the_same_answers(capsys, tmp_path, texts, form):
    found = []
    for name, save in (("clean", str.encode), ("mes données [1]", FORMS[form])):
        grammar = saved(tmp_path / name, texts, save)
        code, output, errors = lfg(capsys, "check", grammar)
        assert code == 0, output + errors
        code, report, errors = lfg(capsys, "test", grammar, grammar.with_name("a.suite"))
        assert code == 0, report + errors
        corpus = grammar.with_name("corpus.txt")
        parsed = lfg(capsys, "parse", grammar, "--input", corpus, "--format", "json")[1]
        found.append((output.count("warning:"), answers(parsed)))
    assert found[0] == found[1]
    assert [status for status, _ in found[1][1]] == ["ok", "ill-formed"]


@pytest.mark.parametrize("texts", [XLFG, XLE], ids=["xlfg", "xle"])
def test_the_c_locale(tmp_path, texts):
    grammar = saved(tmp_path / "mes données", texts, str.encode)
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "workbench.cli", "parse", grammar, "l’élève rêve"]
    done = subprocess.run(command, cwd=PROJECT, env=os.environ | plain, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "rêver" in done.stdout.decode()
