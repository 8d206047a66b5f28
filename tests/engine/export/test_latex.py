import shutil
import subprocess

import pytest

from engine.errors import LFGError
from engine.export.latex import latex_document, latex_snippet
from engine.export.options import FigureOptions
from tests.support.figures import FAILURES, SPECIAL, analyse, chain, parse


def compiled(document, folder):
    """The log of a run of the program that the document asks for."""
    program = document.split("\n")[0].split()[-1]
    if not shutil.which(program) or not shutil.which("kpsewhich"):
        pytest.skip(f"{program} is not installed")
    for name in "standalone.cls", "forest.sty", "langsci-avm.sty", "lmodern.sty", "fontspec.sty":
        if subprocess.run(["kpsewhich", name], capture_output=True).returncode:
            pytest.skip(f"{name} is not installed")
    (folder / "figure.tex").write_text(document, encoding="utf-8")
    command = [program, "-interaction=nonstopmode", "-halt-on-error", "figure.tex"]
    status = subprocess.run(command, cwd=folder, capture_output=True, timeout=300).returncode
    log = (folder / "figure.log").read_text(encoding="utf-8", errors="replace")
    if "Install one of these fonts" in log:
        pytest.skip("a font is not installed")
    assert status == 0, log[-1500:]
    return log


def paper(snippets):
    """Snippets pasted into one article, under the preamble that the first asks for."""
    comment, *preamble = (x[2:] for x in snippets[0].split("\n") if x.startswith("% "))
    head = [f"% {comment.rstrip(':')}", r"\documentclass{article}", *preamble, r"\begin{document}"]
    return "\n".join([*head, "\\clearpage\n".join(snippets), r"\end{document}"])


def test_the_tree_is_forest_and_the_matrix_langsci_avm():
    text = " ".join(latex_snippet(analyse("the owl tries to hoot")).split())
    assert r"[{NP} [{det} [{\textit{the}}, tier=word]] [{n} [{\textit{owl}}, tier=word]]]" in text
    assert r"pred & `try$\langle$\textsc{subj, xcomp}$\rangle$' \\ subj & \tag{1}[" in text
    assert text.count(r"\tag{1}") == 2


def test_every_construct_compiles_in_a_paper(tmp_path):
    sentences = *FAILURES.values(), "the owl tries to", "owl to hoots", "owl and mole echoes"
    snippets = [latex_snippet(analyse(sentence)) for sentence in sentences]
    everything = FigureOptions(equations=True, morphemes=True, names=True)
    folds = FigureOptions(folded_nodes=frozenset({1}), folded_structures=frozenset({1}))
    snippets += [
        latex_snippet(analyse("oxen low", "xle"), everything),
        latex_snippet(parse("owl hoots . mole hoots .", repair=False).analyses[0]),
        latex_snippet(chain(3), folds),
        latex_snippet(chain(40), FigureOptions(part="fstructure")),
        latex_snippet(chain(2, SPECIAL + "éŒß↑≠", SPECIAL, "*" + SPECIAL)),
    ]
    assert "Missing character" not in compiled(paper(snippets), tmp_path)


def test_other_scripts_compile_with_every_glyph(tmp_path):
    document = latex_document(analyse("الولد and הינשוף and 猫头鹰 and γλαύκα and उल्लू ينام"))
    assert document.startswith("% !TeX program = lualatex\n")
    assert "Missing character" not in compiled(document, tmp_path)


def test_a_word_cannot_be_a_command():
    assert r"\input" not in latex_document(chain(1, r"\input{secret}"))


def test_a_figure_beyond_tex_is_refused():
    with pytest.raises(LFGError, match="too large for TeX"):
        latex_document(chain(2000))
