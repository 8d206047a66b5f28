from engine.evaluation import treebanks
from tests.support.cli import lfg
from tests.support.suites import AMBIGUOUS, edit, parser_of, toy_with_suite


def test_replaying_lists_what_needs_attention(capsys, tmp_path):
    parser, file = parser_of(toy_with_suite(tmp_path)), tmp_path / "gold.treebank"
    sentences = (AMBIGUOUS, "the owl hoots", "owls hoot")
    file.write_text(treebanks.dumps(treebanks.annotate(parser.open(x), ()) for x in sentences))
    assert lfg(capsys, "replay", tmp_path, file)[:2] == (
        0,
        "3 kept, 0 changed, 0 ambiguous, 0 gone\n",
    )
    edit(tmp_path, "toy.lexicon", 'pred="barn"', 'pred="barn", roof=yes')
    code, out, _ = lfg(capsys, "replay", tmp_path, file)
    assert code == 1
    assert out.startswith(f"Changed (1)\n  {AMBIGUOUS}\n")
    assert lfg(capsys, "replay", tmp_path, file, "--update")[0] == 0
    edit(tmp_path, "toy.lexicon", "hoots v", "toots v")
    code, out, _ = lfg(capsys, "replay", tmp_path, file)
    assert code == 1
    assert out.startswith("Gone (1)\n  the owl hoots\n")
    assert out.endswith("2 kept, 0 changed, 0 ambiguous, 1 gone\n")
