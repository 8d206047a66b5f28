import pytest

from tests.support.debugging import GRAMMAR
from workbench.cli import main


@pytest.mark.parametrize(
    ("sentence", "code", "text"),
    [
        ("owl sees [NP a barn near a barn]", 0, "1 solution, 1 tree"),
        ("owl sees [PP a barn]", 1, 'No rule makes PP of "a barn", only NP.'),
    ],
)
def test_brackets_work_on_the_command_line(tmp_path, capsys, sentence, code, text):
    (tmp_path / "g.lfg").write_text(GRAMMAR, encoding="utf-8")
    with pytest.raises(SystemExit) as exit_:
        main(["parse", str(tmp_path / "g.lfg"), sentence])
    assert exit_.value.code == code and text in capsys.readouterr().out
