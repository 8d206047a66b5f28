from click.testing import CliRunner

from tests.support.xlfg import write
from workbench.cli.check import command


def check(folder):
    result = CliRunner().invoke(command, [str(folder)])
    return result.exit_code, [line for line in result.stdout.splitlines() if str(folder) in line]


def test_a_sound_grammar_lists_nothing(tmp_path):
    assert check(write(tmp_path, lexicon="a w;")) == (0, [])


def test_warnings_of_every_source_come_in_file_order_and_do_not_fail(tmp_path):
    rules = "S -> A;\nA -> { S | w };"
    code, lines = check(write(tmp_path, rules, "a w;", "@Idle = [];"))
    assert code == 0
    assert lines[0] == f"{tmp_path / 'g.templates'}:1:2: warning: Idle is never used"
    assert lines[1].startswith(str(tmp_path / "g.rules"))
    assert "cycle" in lines[1]


def test_an_error_fails(tmp_path):
    code, (line,) = check(write(tmp_path, "S -> w;\n  $$ = $2;"))
    assert code == 1
    assert line.startswith(f"{tmp_path / 'g.rules'}:2:3: error: $2 is out of range")
