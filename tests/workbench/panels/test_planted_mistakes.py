import pytest
from PySide6.QtWidgets import QApplication

from engine.grammar.source import Span
from engine.notations.sources import absolute
from tests.support.mistakes import FIRST_SET, SECOND_SET, THIRD_SET, plant
from workbench.panels.findings import Link
from workbench.panels.problems import ProblemsPanel
from workbench.session import Session

MOST_LINKS = 16  # an explanation that cited everything would prove nothing


def places_linked_from(finding):
    parts = (part for line in (finding.sentence, *finding.details) for part in line)
    targets = (part.target for part in parts if isinstance(part, Link))
    return {target.place for target in targets if isinstance(target, Span)}


@pytest.fixture
def session(qapp):
    made = Session()
    yield made
    made.engine.close()


@pytest.mark.parametrize("mistakes", [FIRST_SET, SECOND_SET, THIRD_SET], ids=["1", "2", "3"])
def test_the_first_explanation_links_to_the_planted_line(qtbot, session, mistakes):
    panel, missed = ProblemsPanel(session), []
    qtbot.addWidget(panel)
    for old, new, sentence in mistakes:
        path, text, line = plant(old, new, wide=mistakes is THIRD_SET)
        if session.spec != str(path.parent):
            session.open(str(path.parent))
        session.reload({absolute(path): text})  # as the editor does with unsaved text
        session.parse(sentence)
        qtbot.waitUntil(lambda: not session.engine.pending(), timeout=60_000)
        QApplication.processEvents()
        linked = places_linked_from(panel.findings[0])
        assert len(linked) <= MOST_LINKS
        if f"{path.name}:{line}" not in linked:
            missed.append(new)
    assert len(mistakes) == 20 and len(missed) <= 2, missed
