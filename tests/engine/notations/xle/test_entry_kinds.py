from dataclasses import replace

from engine.grammar.lint import lint
from engine.notations.loading import GrammarLoader
from engine.notations.xle import inspection

HEAD = """A B CONFIG (1.0)
ROOTCAT S. RULES (A B). LEXENTRIES (A B).
----
A B RULES (1.0)
S --> N.
----
A B LEXICON (1.0)
"""
ODD = """slip N * (^ NUMBRE)=sg.
lone Q * (^ NUMBER)=sg.
both N * (^ NUMBER)=sg (^ NUMBER)=pl.
"""


def test_lint_finds_the_odd_entries_of_a_large_lexicon_without_reading_it_again(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(inspection, "_LARGE", 20)
    usual = "".join(f"w{n} N * (^ PRED)='w{n}' (^ NUMBER)=sg.\n" for n in range(200))
    (file := tmp_path / "g.lfg").write_text(HEAD + usual + "----\n")
    loader = GrammarLoader(file)
    assert lint(loader.load()) == []
    for _ in range(3):  # keystrokes that leave lint no time
        edited = loader.load({str(file): f"{HEAD}\n{usual}{ODD}----\n"})
    read, calls = inspection.read_entry, []
    monkeypatch.setattr(inspection, "read_entry", lambda *a: calls.append(a) or read(*a))
    found = lint(edited)
    assert len(calls) < 10
    assert sorted(each.span.line for each in found) == [209, 210, 211]
    assert found == lint(replace(edited, typical_occurrences=None))
