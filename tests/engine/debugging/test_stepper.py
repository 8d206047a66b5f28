from engine import Parser, load_grammar
from engine.budget import Budget
from engine.debugging.stepper import Stepper
from engine.debugging.subsets import everything
from engine.results import Clash
from tests.support.debugging import parse_in
from tests.support.toy import write_toy_grammar


def stepper_of(parse):
    return Stepper(everything(parse), 0, Budget())


def test_equations_are_instantiated_in_either_notation(tmp_path):
    xle = [step.text for step in stepper_of(parse_in(tmp_path, "owl hoots")).steps]
    assert xle[:4] == ["(f3 PRED) = 'owl'", "(f3 NUM) = sg", "f2 = f3", "(f1 SUBJ) = f2"]
    toy = Parser(load_grammar(write_toy_grammar(tmp_path / "toy")))
    xlfg = [step.text for step in stepper_of(toy.open("owl hoots")).steps]
    assert xlfg[:4] == ['(f3 pred) = "owl"', "(f3 number) = sg", "f2 = f3", "(f1 subj) = f2"]


def test_the_clash_appears_at_its_step_and_the_last_stage_is_the_analysis(tmp_path):
    parse = parse_in(tmp_path, "owls hoots")
    stepper = stepper_of(parse)
    (at,) = (number for number, step in enumerate(stepper.steps, 1) if step.fails)
    before, after = stepper.after(at - 1, Budget()), stepper.after(at, Budget())
    assert stepper.steps[at - 1].text == "f1 = f4"
    assert not before.problems and before.fstructure.get("SUBJ", "NUM").text == "pl"
    assert isinstance(after.fstructure.get("SUBJ", "NUM"), Clash)
    assert after.names[after.fstructure.root] == "f1, f4, f5"
    last = stepper.after(len(stepper.steps), Budget())
    assert (last.fstructure, last.problems) == (
        parse.analysis(0).fstructure,
        parse.analysis(0).problems,
    )


def test_incompleteness_waits_for_the_final_check(tmp_path):
    stepper = stepper_of(parse_in(tmp_path, "owl sees"))
    assert [step.origin for step in stepper.steps if step.fails] == [None]
    assert not stepper.after(len(stepper.steps) - 1, Budget()).problems


def test_a_node_has_only_what_was_known_when_it_was_finished(tmp_path):
    parse = parse_in(tmp_path, "owl hoots")
    verb_phrase = parse.analysis(0).tree.children[1]
    fstructure = stepper_of(parse).at_node(verb_phrase.id, Budget()).fstructure
    assert fstructure.get("SUBJ", "NUM").text == "sg" and fstructure.get("SUBJ", "PRED") is None
    assert len(fstructure.structures) == 2


def test_a_repaired_analysis_can_be_stepped_through(tmp_path):
    parse = parse_in(tmp_path, "owl hoots near")
    stepper = stepper_of(parse)
    stages = [stepper.after(count, Budget()) for count in range(len(stepper.steps) + 1)]
    assert parse.result.status == "repaired"
    assert stages[-1].problems == parse.analysis(0).problems
