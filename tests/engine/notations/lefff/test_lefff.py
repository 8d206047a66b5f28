import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.budget import Budget, Cancelled
from engine.errors import LFGError
from engine.lexing.spelling import suggest
from engine.notations.lefff.frames import convert_frame
from engine.notations.lefff.mapping import EntryMapping
from engine.notations.lefff.rows import Row
from engine.notations.loading import GrammarLoader, load_grammar
from engine.pipeline import Parser
from tests.support.corpus import write_grammar

MLEX = """\
hérisson\tnc\thérisson\tms
hérissons\tnc\thérisson\tmp
chat\tnc\tchat\tfp
chauve souris\tnc\tchauve souris\ts
ronfle\tv\tronfler\tPS13s
sous\tprep\tsous\t
_URL\tnc\t_URL\t
"""
ELEX = "".join(
    f'{form}\t100\tv\t[pred="{lemma}_____1{frame}",{macro},@P3s]\t{lemma}_____1\tDefault\tP3s\t%x\n'
    for form, lemma, frame, macro in [
        ("guette", "guetter", "<Suj:cln|sn,Obj:cla|sn>", "@pers"),
        ("guette", "guetter", "<Suj:cln|sn>se", "@se_moyen"),
        ("bâille", "bâiller", "<Suj:cln|sn>", "@pers"),
    ]
)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_CACHE_DIR", str(tmp_path / "cache é#"))
    return lambda: list(tmp_path.glob("cache*/lefff/*"))


@pytest.fixture
def loader(tmp_path):
    def loader(data=MLEX, name="words.mlex", manifest=None, progress=None):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        folder = write_grammar(tmp_path / "grammar", manifest)
        return GrammarLoader(folder, [tmp_path / name], progress)

    return loader


def statuses(grammar, *sentences):
    return [Parser(grammar).parse(sentence).status for sentence in sentences]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.mlex", MLEX),
        ("a.mlex", MLEX.replace("\n", "\r\n").encode("latin-1")),
        ("a.mlex.gz", gzip.compress(MLEX.encode("utf-16"))),
    ],
    ids=["plain", "latin-1", "gzipped utf-16"],
)
def test_open_classes_are_read_with_no_table(loader, name, data):
    grammar = loader(data, name).load()
    sentences = ["Le hérisson ronfle", "Le chauve souris dort", "Le hérissons ronfle"]
    assert statuses(grammar, *sentences) == ["ok", "ok", "ill-formed"]
    assert not grammar.lexicon.lookup("sous")
    assert not grammar.lexicon.lookup("_URL")


def test_own_entries_hide_those_of_the_same_category(loader):
    lexicon = loader().load().lexicon
    assert [entry.span.file.endswith("cats.lexicon") for entry in lexicon.lookup("chat")] == [True]
    assert lexicon.lookup("hérissons")[0].span.line == 2
    assert lexicon.lookup("hérissons") is lexicon.lookup("hérissons")


def test_frames_come_from_the_file_where_it_has_them(loader):
    grammar = loader(ELEX, "a.elex").load()
    sentences = ["le chat guette le pré", "le chat guette", "le chat bâille le pré"]
    assert statuses(grammar, *sentences) == ["ok", "ill-formed", "ill-formed"]


def test_a_manifest_says_what_rows_become(loader):
    manifest = """
        [lefff]
        exclude = ["hérisson"]
        [lefff.categories.v]
        entry = 'v [pred="{lemma}{frame}", {features}]'
        frames = ["<subj,obj>"]
        features = {3 = "subj=[number=sg]", 1 = "subj=[number=sg]"}
    """
    grammar = loader(manifest=manifest).load()
    assert len(grammar.lexicon.lookup("ronfle")) == 1
    assert statuses(grammar, "le chat ronfle le pré", "le chat ronfle") == ["ok", "ill-formed"]
    assert not grammar.lexicon.lookup("hérissons")


def test_tags_lemmas_and_macros_fill_an_entry():
    verbs = {
        "entry": "v [{lemma}{frame}, {features}] {equations}",
        "frames": "<a>",
        "lemmas": {"oser, vouloir": ["<a,b> @Control"]},
        "features": {"P": "p", "S": "s", "3": "third", "P1s": "me", "passive": "voice"},
    }
    mapping = EntryMapping({"categories": {"v": verbs, "v K": {"entry": "k [{features}]"}}}, "xlfg")
    assert mapping.render(Row("x", 1, "v", "oser", "P13s")) == [
        "v [oser<a,b>, me] @Control",
        "v [oser<a,b>, p, third] @Control",
    ]
    assert mapping.render(Row("x", 1, "v", 'a"] b', "W")) == ["v [a___b<a>]"]
    assert mapping.render(Row("x", 1, "v", "x", "Kms", macros="passive")) == ["k [voice]"]
    assert mapping.render(Row("x", 1, "v", "x", "P3s", macros="impers")) == []


@pytest.mark.parametrize(
    ("frame", "notation", "expected"),
    [
        ("<Suj:sn,Obj:(sn|scompl),Loc:(y)>", "xlfg", ("<subj,(obj/comp)>",)),
        ("<Obj:scompl>Suj:sn", "xlfg", ("<comp>subj",)),
        ("<Suj:sn,Loc:y>", "xlfg", ()),
        ("<Suj:sn,Obj:(sn)>", "xle", ("<(^subj)(^obj)>", "<(^subj)>")),
    ],
)
def test_frames_are_converted(frame, notation, expected):
    functions = {"Suj": "subj", "Obj": "obj", "Obj:scompl": "comp"}
    assert convert_frame(frame, functions, notation) == expected


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"data": MLEX + "no tabs\n"}, "words.mlex:8: "),
        ({"data": gzip.compress(MLEX.encode())[:-12]}, "cut short"),
        ({"manifest": "[lefff]\ncategory = 1"}, "no key `category`"),
        ({"manifest": "[lefff.categories.v]\nentry = 3"}, "expected text"),
        ({"manifest": "[lefff.categories.v]\nentry = 'v [@Absent]'"}, "lefff.categories.v"),
    ],
)
def test_faults_are_errors_of_the_grammar(loader, cache, settings, message):
    (error,) = loader(**settings).load().errors
    assert message in error.message
    assert not cache()


def test_the_index_is_built_once_for_each_content(loader, cache):
    messages = []
    for name, data in (("a.mlex", MLEX), ("b.mlex", MLEX), ("c.mlex", MLEX + "x\tnc\tx\tms")):
        loader(data, name, progress=lambda message, fraction: messages.append(message)).load()
    assert set(messages) == {"Indexing a.mlex", "Indexing c.mlex"}
    assert len(cache()) == 2


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:5000], lambda d: d.replace(b"ronfle", b"ranfle")],
)
def test_a_damaged_index_is_rebuilt(loader, cache, damage):
    loader(name="a.mlex").load()
    (file,) = cache()
    file.write_bytes(damage(file.read_bytes()))
    assert loader(name="b.mlex").load().lexicon.lookup("ronfle")


def test_an_unwritable_cache_costs_only_time(loader, tmp_path, monkeypatch):
    monkeypatch.setenv("LFG_CACHE_DIR", str(tmp_path / "words.mlex"))
    assert loader().load().lexicon.lookup("ronfle")


def test_cancelled_indexing_leaves_nothing(loader, cache):
    budget = Budget()
    with pytest.raises(Cancelled):
        loader(progress=lambda message, fraction: budget.cancel()).load({}, budget)
    assert not cache()


def test_loaders_may_race_and_lexicons_change_threads(loader, cache):
    loaders = [loader(name=f"{n}.mlex") for n in range(4)]
    with ThreadPoolExecutor(4) as threads:
        grammars = list(threads.map(GrammarLoader.load, loaders))
    assert all(grammar.lexicon.lookup("ronfle") for grammar in grammars)
    assert len(cache()) == 1


def test_suggestions_reach_the_index(loader):
    lexicon = loader().load().lexicon
    assert suggest("ronfel", lexicon) == suggest("ornfle", lexicon) == ("ronfle",)
    assert suggest("herisson", lexicon)[0] == "hérisson"
    assert {"ronfle", "dort"} <= set(lexicon.forms())


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(LFGError, match=r"absent\.mlex"):
        load_grammar(write_grammar(tmp_path / "g"), [tmp_path / "absent.mlex"])
