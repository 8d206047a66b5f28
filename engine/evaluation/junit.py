"""A run as JUnit XML, which continuous integration services display."""

from __future__ import annotations

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from engine.evaluation.outcomes import Verdict
from engine.evaluation.summaries import Summary, by_group

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def dumps(grammar: str, verdicts: Sequence[Verdict]) -> str:
    root = ElementTree.Element("testsuites", _totals(grammar, verdicts))
    for name, group in by_group(verdicts).items():
        suite = ElementTree.SubElement(root, "testsuite", _totals(name, group))
        for verdict in group:
            case = verdict.case
            place = {"classname": name, "file": case.file, "line": str(case.line)}
            time = f"{verdict.outcome.seconds:.3f}"
            test = ElementTree.SubElement(suite, "testcase", place, name=case.text, time=time)
            if not verdict.passed:
                kind = verdict.causes[0].kind if verdict.causes else "failure"
                failure = ElementTree.SubElement(
                    test, "failure", type=kind, message=verdict.message
                )
                failure.text = f"{case.file}:{case.line}: {verdict.message}"
    ElementTree.indent(root)
    text = _NOT_IN_XML.sub("\ufffd", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _totals(name: str, verdicts: Sequence[Verdict]) -> dict[str, str]:
    summary = Summary.of(verdicts)
    counts = {"tests": str(summary.items), "failures": str(summary.items - summary.passed)}
    return {"name": name, **counts, "errors": "0", "time": f"{summary.seconds:.3f}"}
