from tests.support.debugging import line_of, parse_in


def first_problem(*arguments):
    analysis = parse_in(*arguments).analysis(0)
    problem = analysis.problems[0]
    return problem, next(node for node in analysis.tree.walk() if node.id == problem.node)


def test_a_constraint_on_the_subject_fails_where_verb_and_subject_meet(tmp_path):
    problem, node = first_problem(tmp_path, "a owl blinks")
    assert problem.message.endswith("but nothing defines SUBJ AWAKE.") and node.category == "S"


def test_a_misspelt_attribute_is_pointed_out(tmp_path):
    problem, _ = first_problem(tmp_path, "owl blinks", ("(NOUN owl)", "(NOUN owl) (^ AWKAE)=+"))
    assert problem.message.endswith(f'though AWKAE is + from "owl" ({line_of("owl N")}).')


def test_a_head_that_is_attached_nowhere_is_named(tmp_path):
    problem, _ = first_problem(tmp_path, "owl hoots", ("=!; VP.", "=!; VP: (! TENSE)=pres."))
    assert f'"hoots" is attached nowhere ({line_of("S -->")})' in problem.message


def test_two_heads_cite_the_rule_although_their_equations_are_implied(tmp_path):
    problem, _ = first_problem(tmp_path, "owl hoots", ("NP: (^ SUBJ)=!; VP.", "NP VP."))
    assert problem.message.endswith(f"joined by {line_of('S -->')}.")
