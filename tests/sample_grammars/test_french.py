import pytest

from engine import Options, Parser, load_grammar
from engine.debugging.diagnostics import diagnose
from engine.evaluation.outcomes import run_suite
from engine.evaluation.suites.reading import default_suites, read_suites
from tests.support.grammars import preds

COUNTS_ONLY = Options(strict=True, best=0)
LEFFF = """\
hérisson\tnc\thérisson\tms
hérissons\tnc\thérisson\tmp
limace\tnc\tlimace\tfs
dodue\tadj\tdodu\tfs
ronfle\tv\tronfler\tPS13s
croquée\tv\tcroquer\tKfs
ronfler\tv\tronfler\tW
refuse\tv\trefuser\tPS13s
survenue\tv\tsurvenir\tKfs
"""
WITH_FRAMES = (
    'grignote\t100\tv\t[pred="grignoter_____1<Suj:cln|sn,Obj:cla|sn>",@pers,cat=v,@PS13s]'
    "\tgrignoter_____1\tDefault\tPS13s\t%actif\tv-er:std\n"
)


@pytest.fixture(scope="module")
def parser():
    return Parser(load_grammar("french"))


@pytest.fixture(scope="module")
def with_lefff(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lefff")
    (folder / "words.mlex").write_text(LEFFF, encoding="utf-8")
    (folder / "frames.elex").write_text(WITH_FRAMES, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LFG_CACHE_DIR", str(folder))
        return Parser(load_grammar("french", [folder / "words.mlex", folder / "frames.elex"]))


def test_there_is_nothing_to_warn_of(parser):
    assert diagnose(parser.grammar) == []


def test_its_suite_passes(parser):
    cases = read_suites(default_suites(parser.grammar))
    verdicts = list(run_suite(parser, cases, COUNTS_ONLY))
    assert len(verdicts) > 150
    assert [verdict.case.text for verdict in verdicts if not verdict.passed] == []


def test_the_first_sentence_has_one_solution(parser):
    result = parser.parse("Le chien aboie")
    assert (result.status, result.solutions) == ("ok", 1)


@pytest.mark.parametrize(
    ("sentence", "kind", "path", "words"),
    [
        ("Le chien aboie le lapin", "incoherent", ("obj",), ["aboie", "le lapin"]),
        ("La nourriture provient", "incomplete", ("de-obj",), ["provient"]),
        ("Les chiens aboie", "inconsistent", ("subj", "number"), ["chiens", "aboie"]),
    ],
)
def test_bad_sentences_have_one_problem(parser, sentence, kind, path, words):
    result = parser.parse(sentence)
    (problem,) = result.analyses[0].problems
    assert (result.status, problem.kind, problem.path) == ("ill-formed", kind, path)
    assert all(f'"{word}"' in problem.message for word in words)


def test_an_unfinished_sentence_lacks_its_verb_phrase(parser):
    result = parser.parse("Jean essaye de ...")
    analysis = result.analyses[0]
    assert result.status == "repaired"
    assert [(r.kind, r.what, r.first) for r in analysis.repairs] == [("inserted", "VP", 3)]
    assert [(p.kind, p.path) for p in analysis.problems] == [("incomplete", ("vcomp",))]
    assert preds(analysis, "vcomp", "subj") == ["Jean"]


@pytest.mark.parametrize(
    ("sentence", "path", "names"),
    [
        ("La pomme est mangée par le lapin", "par-obj", ["lapin"]),
        ("Paul donne la pomme aux enfants", "à-obj", ["enfant"]),
        ("Paul regarde le chat de Marie", "obj adjunct", ["Marie"]),
        ("Paul regarde le chat dans le jardin", "adjunct", ["jardin"]),
        ("Marie permet à Paul de dormir", "vcomp subj", ["Paul"]),
        ("Marie promet à Paul de dormir", "vcomp subj", ["Marie"]),
        ("Paul est persuadé de dormir", "vcomp subj", ["Paul"]),
        ("Marie l'a fait réparer", "vcomp obj", ["pro"]),
        ("Quel chat Marie croit-elle que Paul veut voir ?", "comp vcomp obj", ["chat"]),
        ("Marie dort-elle ?", "subj", ["Marie"]),
        ("C'est à Marie que Jean veut parler", "comp vcomp à-obj", ["Marie"]),
        ("Le lapin, Marie le regarde", "dislocated", ["lapin"]),
        ("Marie est plus grande que Paul", "acomp standard", ["Paul"]),
        ("Le chat, le chien et le lapin dorment", "subj", ["chat", "chien", "lapin"]),
        ("Marie a brisé la glace", "", ["briser-la-glace"]),
        ("Paul a besoin de Marie", "", ["avoir-besoin"]),
    ],
)
def test_the_best_analysis_has_the_right_functions(parser, sentence, path, names):
    result = parser.parse(sentence)
    assert result.status == "ok"
    assert sorted(preds(result.analyses[0], *path.split())) == names


def test_a_gapped_clause_captures_the_verb(parser):
    fstructure = parser.parse("Jean mange des pommes et Marie des cerises").analyses[0].fstructure
    structures = fstructure.structures

    def name(structure, function):
        return structures[structure.attributes[function].id].attributes["pred"].name

    clauses = [structures[member.id] for member in structures[fstructure.root].members]
    assert {(name(x, "subj"), x.attributes["pred"].name, name(x, "obj")) for x in clauses} == {
        ("Jean", "manger", "pomme"),
        ("Marie", "manger", "cerise"),
    }


@pytest.mark.parametrize(
    ("sentence", "grammatical"),
    [
        ("Le hérisson ronfle.", True),
        ("Les hérissons ronfle.", False),
        ("La limace dodue a été croquée par le hérisson.", True),
        ("Le hérisson refuse de ronfler.", True),
        ("Le hérisson refuse ronfler.", False),
        ("La rupture est survenue.", True),
        ("Le hérisson grignote la limace.", True),
        ("Le hérisson grignote.", False),
    ],
)
def test_lefff_gives_words_with_their_frames_or_defaults(with_lefff, sentence, grammatical):
    result = with_lefff.parse(sentence, COUNTS_ONLY)
    assert not result.unknown_words
    assert (result.status == "ok") == grammatical
