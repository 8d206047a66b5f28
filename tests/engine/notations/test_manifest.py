import pytest

from engine.notations.loading import GrammarLoader
from tests.support.xlfg import write


def load(folder, text):
    write(folder, lexicon="go w;")
    (folder / "grammar.toml").write_text(text, encoding="utf-8")
    return GrammarLoader(folder).load()


def test_tables_fill_the_settings_and_leave_the_other_defaults(tmp_path):
    grammar = load(
        tmp_path,
        'format = 1\nname = "Mine"\nsamples = ["go"]\n[recovery]\nmost-problems = 2\n'
        '[ranking]\nrules = ["depth"]\ninternal.NP = ["weights"]\n',
    )
    assert not grammar.diagnostics
    assert (grammar.name, grammar.samples) == ("Mine", ("go",))
    assert (grammar.settings.recovery.most_problems, grammar.settings.recovery.repair) == (2, True)
    assert grammar.settings.ranking.rules == ("depth",)
    assert grammar.settings.ranking.internal == {"NP": ("weights",)}


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("\nformat = 2\nfuture = 1", 2, "not format 2; update"),
        ("format = true", 1, "must be a whole number"),
        ('\nstrat = "S"', 2, "did you mean 'start'?"),
        ('\nnotation = "hpsg"', 2, 'must be "xlfg" or "xle"'),
        ('\nstart = "s"', 2, "s has no rule; did you mean 'S'?"),
        ('rules = [\n"g.rules",\n"g.rule",\n]', 3, "no file 'g.rule'; did you mean 'g.rules'?"),
        ('rules = ["g.rules", "a\\b"]', 1, "write / between folders"),
        ('\nrules = ["a\\g.rules"]', 2, "write / between folders"),
        ("\n[recovry]\nrepair = true", 2, "did you mean 'recovery'?"),
        ('[recovery]\npartial = true\nrepair = "no"', 3, "repair must be true or false"),
        ("[recovery]\nmost_problems = -1", 2, "not negative"),
        ('[tokenizer]\nlowercase = "some"', 2, '"initial" or "all" or "none"'),
        ("\nranking = 3", 2, "ranking must be a table"),
        ('[ranking]\nrules = [\n"dept"]', 3, "did you mean 'depth'?"),
        ('[ranking.internal]\nNP = ["zzz"]', 2, "the rules are well-formedness"),
        ("\n\nstart = S", 3, "not valid TOML"),
        pytest.param("a = " + "[" * 5000, 1, "not valid TOML", id="deep"),
    ],
)
def test_a_mistake_is_located_and_explained(tmp_path, text, line, message):
    (error,) = load(tmp_path, text).errors
    assert (error.span.file, error.span.line) == (str(tmp_path / "grammar.toml"), line)
    assert message in error.message


def test_the_start_category_is_an_occurrence(tmp_path):
    grammar = load(tmp_path, '\nstart = "S"')
    (start,) = grammar.occurrences(str(tmp_path / "grammar.toml"))
    assert (start.name, start.span.line, start.span.column, start.span.end_column) == (
        ("S", 2, 10, 11)
    )
