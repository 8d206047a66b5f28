import pytest

from engine.grammar.source import Span
from tests.support.mistakes import FIRST_SET, SECOND_SET, plant
from workbench.panels.findings import Link
from workbench.panels.problems import ProblemsPanel
from workbench.session import Session

MOST_LINKS = 14  # an explanation that cited everything would prove nothing


def places_linked_from(finding):
    parts = (part for line in (finding.sentence, *finding.details) for part in line)
    targets = (part.target for part in parts if isinstance(part, Link))
    return {target.place for target in targets if isinstance(target, Span)}


@pytest.fixture
def session(qapp):
    made = Session()
    yield made
    made.engine.close()


@pytest.mark.parametrize("mistakes", [FIRST_SET, SECOND_SET], ids=["first", "second"])
def test_the_first_explanation_links_to_the_planted_line(qtbot, session, tmp_path, mistakes):
    panel, missed = ProblemsPanel(session), []
    qtbot.addWidget(panel)
    for number, (old, new, sentence) in enumerate(mistakes):
        place = plant(tmp_path / str(number), old, new)
        session.open(str(tmp_path / str(number)), sentence)
        qtbot.waitUntil(lambda: not session.engine.pending(), timeout=60_000)
        qtbot.wait(1)
        linked = places_linked_from(panel.findings[0])
        assert len(linked) <= MOST_LINKS
        if place not in linked:
            missed.append(new)
    assert len(mistakes) == 20 and len(missed) <= 2, missed
