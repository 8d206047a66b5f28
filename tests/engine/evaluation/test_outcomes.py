from dataclasses import replace

from engine.budget import Budget
from engine.evaluation.outcomes import SUITE_OPTIONS, Cause, Verdict, examine, run_suite
from engine.evaluation.suites.cases import Case, Expectation
from engine.evaluation.suites.reading import read_suites
from engine.evaluation.summaries import Summary, by_cause, by_group
from engine.evaluation.usage import unused
from tests.support.suites import AMBIGUOUS, SUITE, edit, parser_of, toy_with_suite
from tests.support.toy import with_attachments


def run(folder, suite=SUITE):
    toy_with_suite(folder, suite)
    return list(run_suite(parser_of(folder), read_suites([folder])))


def test_figures_by_group(tmp_path):
    groups = by_group(run(tmp_path, SUITE + "the cat hoots\n*the barn hoots\n?owl the\n"))
    assert {name: Summary.of(own).cells[:4] for name, own in groups.items()} == {
        "Agreement": ("4/4", "100.0%", "0.0%", "1.00"),
        "Objects": ("5/7", "75.0%", "50.0%", "1.33"),
    }


def test_failures_are_grouped_with_the_commonest_cause_first(tmp_path):
    suite = """the owl sees\nthe cat hoots\nthe owls hoots\nthe owl hoot\nowls sees owl
        owl the\n*the owl hoots\nthe owl hoots (2!)\nthe owl hoots the barn\nthe owl blinks"""
    causes = {cause: len(own) for cause, own in by_cause(run(tmp_path, suite)).items()}
    assert next(iter(causes)) == ("clashing attribute", "number")
    assert causes == {
        Cause("clashing attribute", "number"): 3,
        Cause("missing function", "obj"): 1,
        Cause("ungoverned function", "obj"): 1,
        Cause("failed constraint", "awake"): 1,
        Cause("unknown word", "cat"): 1,
        Cause("no tree"): 1,
        Cause("overgeneration"): 1,
        Cause("wrong count"): 1,
    }


def test_running_out_of_time_does_not_pass_a_starred_item(tmp_path):
    parser = parser_of(toy_with_suite(tmp_path))
    outcome = examine(parser, with_attachments(30), replace(SUITE_OPTIONS, timeout=1e-9))
    verdict = Verdict(Case("", Expectation(False)), outcome)
    assert not verdict.passed
    assert verdict.causes == (Cause("out of time"),)


def test_counts_ignore_internal_disambiguation(tmp_path):
    with (toy_with_suite(tmp_path) / "grammar.toml").open("a") as manifest:
        manifest.write('[ranking.internal]\nNP = ["closeness", "depth"]\n')
    parser = parser_of(tmp_path)
    assert parser.parse(AMBIGUOUS).solutions == 1
    outcome = examine(parser, AMBIGUOUS)
    assert (outcome.solutions, outcome.exact) == (2, True)


def never_used(folder, *sentences):
    parser = parser_of(folder)
    used = frozenset().union(*(examine(parser, sentence).used for sentence in sentences))
    return [(x.kind, x.name, x.span.line) for x in unused(parser.grammar, used, Budget())]


def test_only_well_formed_analyses_use_rules_and_entries(tmp_path):
    found = never_used(toy_with_suite(tmp_path), "the owl hoots", "the owls near it blinks")
    entries = ["owls", "barn", "it", "hoot", "sees", "blinks", "near"]
    assert [name for kind, name, _ in found if kind == "entry"] == entries
    assert [each for each in found if each[0] == "rule"] == [("rule", "NP", 7), ("rule", "PP", 13)]


def test_a_rule_of_any_analysis_is_used_not_only_of_the_best(tmp_path):
    rule = "VP -> VP PP;\n  ($$ = $1)\n  ($2 < $$ adjunct);\n"
    edit(toy_with_suite(tmp_path), "toy.rules", "PP -> p", rule + "PP -> p")
    assert all(kind == "entry" for kind, *_ in never_used(tmp_path, with_attachments(1)))


def test_in_xle_a_macro_counts_for_the_rule_that_calls_it(tmp_path):
    (tmp_path / "g.lfg").write_text(
        """G T CONFIG (1.0)
        ROOTCAT S. RULES (G T). LEXENTRIES (G T).
        ----
        G T RULES (1.0)
        ONE = A.
        S --> { @ONE | X | Y }.
        X --> @ONE B.
        Y --> B.
        ----
        G T LEXICON (1.0)
        a A * .
        b B * . c B * .
        ----
        """
    )
    found = never_used(tmp_path / "g.lfg", "a", "b")
    assert found == [("rule", "X", 7), ("entry", "c", 12)]
