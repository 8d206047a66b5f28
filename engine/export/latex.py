"""Figures as LaTeX: the tree for `forest`, the f-structure for `langsci-avm`."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

from engine.errors import LFGError
from engine.export.avm_plan import Cell, Matrix, Plan, Row, Tag, plan_avm, structure_names
from engine.export.figure import draw_figure
from engine.export.latex_text import Escaper
from engine.export.metrics import measure
from engine.export.options import DEFAULT_OPTIONS, FigureOptions
from engine.export.palette import LIGHT, Ink, failures_in, repairs_in
from engine.export.tree_plan import Branch, plan_tree
from engine.grammar.source import Origin
from engine.results import Analysis, Predicate, Problem, ProblemKind, Symbol

_LARGEST = 14_000  # pixels; TeX has no length above 16,384 points
_DEEPEST = 12  # TeX allows 255 groups and a matrix takes a dozen, so deeper ones go beside
_AVM_STYLE = r"values=\upshape, stretch=1"
_MARKS: dict[ProblemKind, str] = {
    "inconsistent": r"\times",
    "incomplete": r"\square",
    "incoherent": r"\blacktriangle",
    "constraint": r"\blacklozenge",
}
_PACKAGES = [
    r"\usepackage{amssymb}",
    r"\usepackage[linguistics]{forest}",
    r"\usepackage{langsci-avm}",
]
_MACROS = {
    "lfgslot": r"\providecommand\lfgslot{\tikz\draw[dashed](0,0)rectangle(2em,1.6ex);}",
    "lfgstrike": r"\providecommand\lfgstrike[1]"
    r"{{\setbox0\hbox{#1}\rlap{\rule[.5ex]{\wd0}{.5pt}}\box0}}",
}


def latex_document(analysis: Analysis, options: FigureOptions = DEFAULT_OPTIONS) -> str:
    """A document that compiles to one page the size of the figure."""
    writer = _Writer(analysis, options)
    body = writer.body()
    lines = [
        f"% !TeX program = {writer.program}",
        r"\documentclass[border=6pt]{standalone}",
        *writer.preamble(),
        r"\begin{document}",
        body,
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def latex_snippet(analysis: Analysis, options: FigureOptions = DEFAULT_OPTIONS) -> str:
    """The figure alone, to paste into a paper, with the preamble that it needs as a comment."""
    writer = _Writer(analysis, options)
    body = writer.body()
    needs = [f"In the preamble, for {writer.program}:", *"\n".join(writer.preamble()).split("\n")]
    return "\n".join([*(f"% {line}" for line in needs), body]) + "\n"


class _Writer:
    def __init__(self, analysis: Analysis, options: FigureOptions) -> None:
        self._analysis, self._options = analysis, options
        self._names = structure_names(analysis.tree) if options.names else {}
        self._escape = Escaper()
        self._inks: set[Ink] = set()
        self._macros: set[str] = set()
        self._numbers: dict[int, int] = {}
        self._waiting: deque[tuple[str, Matrix]] = deque()

    @property
    def program(self) -> str:
        return "lualatex" if self._escape.scripts else "pdflatex"

    def preamble(self) -> list[str]:
        """Known only once the body is written."""
        if self._escape.scripts:
            return [r"\usepackage{fontspec}", *_PACKAGES, *self._escape.font_commands()]
        return [
            r"\usepackage{iftex}",
            r"\iftutex\usepackage{fontspec}\else\usepackage[T1]{fontenc}\usepackage{lmodern}\fi",
            *_PACKAGES,
        ]

    def body(self) -> str:
        analysis, options = self._analysis, self._options
        drawing = draw_figure(analysis, measure, options)
        if max(drawing.width, drawing.height) > _LARGEST:
            raise LFGError(
                "The figure is too large for TeX: fold parts of it, or export SVG or PDF."
            )
        parts = []
        if options.part != "fstructure":
            parts.append(self._forest(plan_tree(analysis, options)))
        if options.part != "tree":
            plan = plan_avm(analysis.fstructure, analysis.problems, options, analysis.tree)
            parts += self._avms(plan)
        figure = "\\qquad\n".join(map(_hanging, parts)) if len(parts) > 1 else parts[0]
        if options.legend and (legend := self._legend()):
            figure = (
                f"\\begin{{tabular}}{{@{{}}l@{{}}}}\n{figure}\\\\\\\\\n{legend}\n\\end{{tabular}}"
            )
        colours = [rf"\definecolor{{lfg{i}}}{{HTML}}{{{LIGHT[i][1:].upper()}}}" for i in self._inks]
        definitions = sorted([*colours, *(_MACROS[name] for name in self._macros)])
        return "".join(f"{line}%\n" for line in definitions) + figure

    def _forest(self, branches: Sequence[Branch]) -> str:
        lines = [r"\begin{forest}"]
        stack: list[tuple[Branch | None, int, bool]] = [(branches[0], 0, False)]
        while stack:
            branch, depth, loose = stack.pop()
            if branch is None:
                lines[-1] += "]"
                continue
            lines.append("  " * min(depth, 30) + self._node(branch, loose))
            stack.append((None, depth, False))
            pieces = branch.node.kind == "pieces"
            stack += [(child, depth + 1, pieces) for child in reversed(branch.children)]
        return "\n".join([*lines, r"\end{forest}"])

    def _node(self, branch: Branch, loose: bool) -> str:
        """A node and its word, without the closing bracket."""
        node = branch.node
        if node.kind == "pieces":
            return "[, phantom, s sep=3em"
        if node.kind == "skipped":
            word = self._macro("lfgstrike") + f"{{{self._escape(branch.word or '')}}}"
            return rf"[{{{self._inked('repair', word)}}}, font=\itshape, no edge, tier=word"
        label = self._name(node.structure, self._escape(node.category))
        if branch.problems:
            label = f"{self._inked(branch.problems[0].kind, label)} {self._marks(branch.problems)}"
        if branch.children and branch.word:
            label += rf"\\\textit{{{self._escape(branch.word)}}}"
        text = f"[{{{label}{self._equations(branch.equations)}}}"
        if node.kind in ("inserted", "absorbed"):
            self._inks.add("repair")
            text += ", draw, dashed, lfgrepair" + ("" if loose else ", edge={dashed, lfgrepair}")
        if branch.children:
            return text
        if node.kind == "inserted" and not branch.word:
            return text + r" [$\emptyset$, lfgrepair, edge={dashed, lfgrepair}, tier=word]"
        word = rf"\textit{{{self._escape(branch.word)}}}" if branch.word else r"$\varepsilon$"
        roof = ", roof" if branch.folded else ""
        return f"{text} [{{{word}{self._equations(branch.lexical)}}}{roof}, tier=word]"

    def _equations(self, origins: Iterable[Origin]) -> str:
        texts = (" ".join(origin.text.split()) for origin in origins if origin.text)
        lines = (self._escape(text).replace("'", r"\textquotesingle{}") for text in texts)
        return "".join(rf"\\{{\scriptsize {line}}}" for line in lines)

    def _avms(self, plan: Plan) -> list[str]:
        self._numbers = dict(plan.numbers)
        self._waiting = deque([*(("", matrix) for matrix in plan.main), *plan.aside])
        avms = []
        while self._waiting:
            caption, matrix = self._waiting.popleft()
            label = rf"\textit{{{self._escape(caption)}}}~" if caption else ""
            avms.append(rf"{label}\avm[{_AVM_STYLE}]{{{self._matrix(matrix, 1)}}}")
        return avms

    def _matrix(self, matrix: Matrix, depth: int) -> str:
        key, indent = matrix.structure, "\n" + "  " * depth
        rows = [self._row(row, depth) for row in matrix.rows]
        if matrix.members:
            members = (self._value(cells, depth + 1) for _, cells in matrix.members)
            # Without its second column, a set is only as wide as its last member.
            listed = f" \\\\{indent}".join(
                rf"\normalfont {member} & \kern-2\tabcolsep" for member in members
            )
            rows.append(rf"\{{ {listed} \}}")
        if matrix.folded:
            head = f"`{self._avm_text(matrix.head.name)}' " if matrix.head else ""
            rows = [rf"\normalfont {head}\ldots"]
        body = f" \\\\{indent}".join(rows)
        if matrix.rows or not matrix.members:
            body = f"[{indent}{body or '~'} ]"
        tag = rf"\tag{{{self._numbers[key]}}}" if key in self._numbers else ""
        return self._name(key, "") + tag + body + self._marks(matrix.problems)

    def _row(self, row: Row, depth: int) -> str:
        label = self._avm_text(row.attribute if row.projection else row.attribute.lower())
        if row.projection:
            label = rf"\type{{{label}}}"
        value = self._value(row.cells, depth)
        if row.problems:
            kind = row.problems[0].kind
            label = self._inked(kind, label)
            value = value or self._inked(kind, self._macro("lfgslot"))
            if row.requirements:
                required = rf"\textit{{{self._avm_text(row.requirements)}}}"
                value += f" {self._inked(kind, required)}"
            value += f" {self._marks(row.problems)}"
        return f"{_guarded(label)} & {value}"

    def _value(self, cells: Sequence[Cell], depth: int) -> str:
        parts = [self._cell(cell, depth) for cell in cells]
        if len(parts) < 2:
            return "".join(parts)
        return " {} ".format(self._inked("inconsistent", r"$\neq$")).join(parts)

    def _cell(self, cell: Cell, depth: int) -> str:
        if isinstance(cell, Symbol):
            return self._avm_text(cell.text)
        if isinstance(cell, Predicate):
            return self._semantic_form(cell)
        if isinstance(cell, Tag) or depth >= _DEEPEST:
            if isinstance(cell, Matrix):
                self._waiting.append(("", cell))
            return rf"\tag{{{self._numbers.setdefault(cell.structure, len(self._numbers) + 1)}}}"
        return self._matrix(cell, depth + 1)

    def _semantic_form(self, predicate: Predicate) -> str:
        thematic, nonthematic = (
            rf"\textsc{{{self._avm_text(', '.join(slots).lower())}}}" if slots else ""
            for slots in (predicate.thematic, predicate.nonthematic)
        )
        frame = (
            rf"$\langle${thematic or '~'}$\rangle${nonthematic}" if thematic or nonthematic else ""
        )
        return f"`{self._avm_text(predicate.name)}{frame}'"

    def _legend(self) -> str:
        entries = [
            self._inked(kind, f"${_MARKS[kind]}$~{kind}") + f": {meaning}"
            for kind, meaning in failures_in(self._analysis).items()
        ]
        entries += [
            self._inked("repair", kind) + f": {meaning}"
            for kind, meaning in repairs_in(self._analysis).items()
        ]
        return "\\\\\n".join(rf"\footnotesize {entry}" for entry in entries)

    def _name(self, structure: int | None, label: str) -> str:
        name = self._names.get(structure, "") if structure is not None else ""
        return f"{label}$_{{f_{{{name[1:]}}}}}$" if name else label

    def _marks(self, problems: Iterable[Problem]) -> str:
        kinds = dict.fromkeys(problem.kind for problem in problems)
        return "".join(self._inked(kind, f"${_MARKS[kind]}$") for kind in kinds)

    def _inked(self, ink: Ink, text: str) -> str:
        self._inks.add(ink)
        return rf"\textcolor{{lfg{ink}}}{{{text}}}"

    def _macro(self, name: str) -> str:
        self._macros.add(name)
        return f"\\{name}"

    def _avm_text(self, text: str) -> str:
        return self._escape(text, in_avm=True)


def _hanging(part: str) -> str:
    """Parts side by side are level at the top."""
    return f"\\raisebox{{-\\height}}{{%\n{part}}}"


def _guarded(text: str) -> str:
    r"""A star straight after `\\` would be taken for its option."""
    return f"{{}}{text}" if text.startswith("*") else text
