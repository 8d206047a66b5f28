import doctest
import re
from pathlib import Path

import pytest

import engine

PROJECT = Path(__file__).resolve().parents[1]
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def test_the_python_examples_run():
    outcome = doctest.testfile(str(PROJECT / "docs" / "python.md"), False, encoding="utf-8")
    assert outcome.attempted > 10
    assert outcome.failed == 0


def test_every_public_name_exists_and_is_documented():
    page = (PROJECT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in engine.__all__:
        assert getattr(engine, name).__name__ == name
        assert name in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
