from engine.evaluation import treebanks
from engine.evaluation.snapshots import Snapshot
from tests.support.suites import AMBIGUOUS, conllu, listed, low_attachment
from tests.support.toy import with_attachments


def dock(driver, name):
    return driver.window.registry.docks[name].content()


def store(driver, sentence, number=0):
    driver.parse(sentence)
    driver.session.select(number)
    driver.settle()
    driver.trigger("store-gold")
    driver.settle()
    return dock(driver, "treebank").listing


def test_the_analysis_on_show_is_stored_and_comes_back(bench, click, tmp_path):
    listing = store(bench, AMBIGUOUS, 1)
    shown = Snapshot.of(bench.session.analysis)
    [annotation] = treebanks.load(tmp_path / "gold.treebank")
    assert annotation.gold == shown
    assert listed(listing)["Kept"] == [AMBIGUOUS]
    assert AMBIGUOUS not in listed(listing)["Still to annotate"]
    bench.parse("owls hoot")
    click(listing, AMBIGUOUS)
    assert dock(bench, "choices").decisions == annotation.decisions
    assert Snapshot.of(bench.session.analysis) == shown
    bench.trigger("remove-gold")
    assert treebanks.load(tmp_path / "gold.treebank") == []


def test_an_item_that_is_ambiguous_again_is_settled_with_another_choice(bench, click, tmp_path):
    listing = store(bench, with_attachments(1))
    bench.replace(".rules", "PP -> p", "VP -> VP PP;\n ($$ = $1)\n ($2 < $$ adjunct);\nPP -> p")
    bench.settle()
    assert listed(listing)["Ambiguous again"] == [with_attachments(1)]
    click(listing, with_attachments(1))
    dock(bench, "choices").only.click()
    bench.settle()
    bench.trigger("store-gold")
    assert listed(listing)["Kept"] == [with_attachments(1)]
    assert len(treebanks.load(tmp_path / "gold.treebank")) == 1


def test_changed_analyses_are_compared_and_kept(bench, click):
    listing = store(bench, "owls hoot")
    bench.replace(".lexicon", 'pred="owl", number=pl', 'pred="owl", number=pl, wise=yes')
    bench.settle()
    assert listed(listing)["Changed"] == ["owls hoot"]
    click(listing, "owls hoot")
    assert "f-structures differ" in bench.window.desk.comparison.view.summary.text()
    bench.trigger("update-gold")
    assert listed(listing)["Kept"] == ["owls hoot"]


def test_a_damaged_treebank_is_not_overwritten(bench, tmp_path):
    (tmp_path / "gold.treebank").write_text('kind = "treebank"\n<<<<<<<\n')
    store(bench, "owls hoot")
    assert "gold.treebank:2: error" in bench.window.statusBar().currentMessage()
    assert (tmp_path / "gold.treebank").read_text().endswith("<<<<<<<\n")


def test_the_report_is_shown_and_saved(bench, choose, tmp_path):
    (tmp_path / "g.conllu").write_text(conllu(low_attachment(2), "zzz/0/root"))
    choose(tmp_path / "g.conllu")
    bench.trigger("evaluate")
    panel = dock(bench, "report")
    assert "Recognised by the backbone\n1\n50.0%" in panel.page.toPlainText()
    choose(tmp_path / "report")
    panel.save.trigger()
    bench.settle()
    assert "g.conllu</h1>" in (tmp_path / "report.html").read_text(encoding="utf-8")
    bench.trigger("reload")
    assert "has changed since" in panel.summary.text()
