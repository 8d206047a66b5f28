from PySide6.QtWidgets import QFileDialog

from tests.support.grammars import with_pps
from tests.support.training import HIGH, attachment_parser, saved, train


def choose(driver, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *arguments: (str(path), ""))
    driver.trigger("choose-model")


def test_choosing_a_model_and_pruning_with_it(driver, tmp_path, monkeypatch):
    model, actions = (
        saved(tmp_path, train(attachment_parser(tmp_path), HIGH)),
        driver.window.registry,
    )
    driver.open(tmp_path, with_pps(1))
    assert not (actions["prune"].isEnabled() or actions["ranker"].isChecked())
    choose(driver, monkeypatch, model)
    assert actions["ranker"].isChecked() and "2 solutions" in driver.summary
    driver.trigger("cutoff-2")
    assert actions["prune"].isChecked() and not actions["cutoff-6"].isChecked()
    assert "≥ 1 solution" in driver.summary and "pruned" in driver.summary

    actions.docks["chart"].reveal()
    table = actions.docks["chart"].content().table
    driver.settle()
    driver.qtbot.waitUntil(lambda: bool(table.bars))
    assert [(x.label, x.start, x.end) for x in table.bars if x.kind == "warning"] == [("✂NP", 2, 5)]

    driver.trigger("no-model")
    assert "2 solutions" in driver.summary and not actions["prune"].isChecked()


def test_a_damaged_model_is_reported_and_can_be_put_aside(driver, tmp_path, monkeypatch):
    attachment_parser(tmp_path)
    driver.open(tmp_path, with_pps(1))
    choose(driver, monkeypatch, tmp_path / "g.rules")
    assert "the model is not valid JSON" in driver.session.failure.message
    driver.trigger("no-model")
    assert driver.session.result.status == "ok"
