import random

from engine.export.conllu import conllu
from tests.support.figures import analyse, parse


def rows(analysis):
    return [line.split("\t") for line in conllu(analysis).split("\n") if line and line[0] != "#"]


def attachments(sentence, notation="xlfg"):
    return [f"{row[1]} {row[6]} {row[7]}" for row in rows(analyse(sentence, notation))]


def test_a_whole_sentence():
    assert conllu(analyse("the owl hoots.")) == (
        "# text = the owl hoots.\n"
        "1\tthe\t_\t_\tdet\t_\t2\tcohead\t2:cohead\t_\n"
        "2\towl\towl\t_\tn\tDef=yes|Number=sg\t3\tsubj\t3:subj\t_\n"
        "3\thoots\thoot\t_\tv\tTense=present\t0\troot\t0:root\tSpaceAfter=No\n"
        "4\t.\t_\t_\tstop\t_\t3\tpunct\t3:punct\t_\n\n"
    )


def test_an_adjunct_depends_on_the_owner_of_its_set():
    assert attachments("owl hoots near barn")[2:] == ["near 2 adjunct", "barn 3 obj"]


def test_control_gives_a_secondary_edge():
    assert rows(analyse("owl tries to hoot"))[0][6:9] == ["2", "subj", "2:subj|4:subj"]


def test_a_grammatical_function_wins_over_a_discourse_function():
    assert rows(analyse("hay oxen eat", "xle"))[0][6:9] == ["3", "obj", "3:obj|3:topic"]


def test_the_first_conjunct_heads_a_coordination():
    assert attachments("owl and mole hoots")[:3] == ["owl 4 subj", "and 1 cc", "mole 1 conj"]


def test_a_verb_that_gives_its_own_subject_is_still_the_root():
    assert attachments("llueve") == ["llueve 0 root"]


def test_a_multiword_unit_keeps_its_tokens():
    assert attachments("field mouse hoots") == ["field 3 subj", "mouse 1 fixed", "hoots 0 root"]


def test_an_amalgam_is_a_range_of_words():
    found = [row[:2] for row in rows(analyse("owl hoots nearthe barn"))]
    assert found[2:] == [["3-4", "nearthe"], ["3", "near"], ["4", "the"], ["5", "barn"]]


def test_a_bad_sentence_says_so():
    assert "# problem = " in conllu(analyse("the owls hoots"))
    assert "# repair = " in conllu(analyse("the owl tries to"))


def test_any_words_make_one_tree_over_every_token():
    chance = random.Random(3)
    vocabulary = ["the", "owl", "owls", "echoes", "sees", "tries", "to", "hoot", "and", "zzz", "."]
    for _ in range(60):
        words = chance.choices(vocabulary, k=chance.randint(1, 8))
        table = rows(parse(" ".join(words), repair=chance.random() < 0.5).analyses[0])
        assert [row[1] for row in table] == words
        assert all(len(row) == 10 for row in table)
        heads = {row[0]: row[6] for row in table}
        assert list(heads.values()).count("0") == 1
        for word in heads:
            for _ in words:
                word = heads.get(word, word)
            assert word == "0", words
