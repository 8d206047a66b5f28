from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QHelpEvent, QMouseEvent, QTextDocument
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QToolTip

from engine.export.palette import DARK, LIGHT
from engine.results import FStructure, Structure, Symbol
from tests.support.figures import FAILURES, FORTY_WORDS, analyse, chain, node, parse, texts
from workbench import theme
from workbench.views.analysis_view import AnalysisView
from workbench.views.figure_view import MOST_AT_ONCE

LEFT = Qt.MouseButton.LeftButton
CONTROL = "the owl tries to hoot"


@pytest.fixture
def view(qtbot):
    made = AnalysisView()
    qtbot.addWidget(made)
    made.resize(900, 500)
    made.show()
    qtbot.waitExposed(made)
    return made


@pytest.fixture
def opened(view):
    """The lines of grammar that the view has asked to open."""
    lines = []
    view.source_requested.connect(
        lambda span: lines.append(Path(span.file).read_text("utf-8").split("\n")[span.line - 1])
    )
    return lines


def show(view, sentence):
    view.show_analysis(analyse(sentence))
    QApplication.processEvents()
    return view.analysis


def inside(part, region):
    """A point near the top left corner, which no inner region covers."""
    return part.mapFromScene(QPointF(region.x + 3, region.y + 8))


def at_node(view, category):
    return inside(view.tree_view, view.tree_view.node_region(node(view.analysis, category).id))


def at_value(view, text):
    part = view.avm_view
    return inside(part, part.first(lambda t: t.role == "value" and t.detail.text == text))


def move(part, point, buttons=Qt.MouseButton.NoButton):
    plain = Qt.KeyboardModifier.NoModifier
    event = QMouseEvent(
        QEvent.Type.MouseMove,
        point,
        part.mapToGlobal(point),
        Qt.MouseButton.NoButton,
        buttons,
        plain,
    )
    QApplication.sendEvent(part.viewport(), event)


def tooltip(part, point):
    event = QHelpEvent(QEvent.Type.ToolTip, point, part.mapToGlobal(point))
    QApplication.sendEvent(part.viewport(), event)
    document = QTextDocument()
    document.setHtml(QToolTip.text())
    return document.toPlainText()


def trigger(view, name):
    view.findChild(QAction, f"figure-{name}").trigger()


def labels(view):
    return [label.text() for label in view.findChildren(QLabel) if label.isVisible()]


def test_an_empty_view_says_what_to_do(view):
    assert labels(view)[0].startswith("Type a sentence")
    show(view, CONTROL)
    assert labels(view) == []
    view.show_message("<b>No tree</b>")
    assert labels(view) == ["<b>No tree</b>"] and not view.tree_view.isVisible()


def test_hovering_over_a_node_lights_its_structure_and_its_tags(view):
    subject = show(view, CONTROL).fstructure.get("subj").id
    move(view.tree_view, at_node(view, "NP"))
    lit = [(r.target.role, r.target.structure) for r in view.avm_view.lit("hovered")]
    assert lit == [("structure", subject), ("tag", subject), ("tag", subject)]
    QApplication.sendEvent(view.tree_view.viewport(), QEvent(QEvent.Type.Leave))
    assert not view.avm_view.lit("hovered")


def test_selecting_a_structure_lights_its_nodes(view, qtbot):
    analysis = show(view, CONTROL)
    matrix = view.avm_view.regions_of(analysis.fstructure.get("subj").id)[0]
    qtbot.mouseClick(view.avm_view.viewport(), LEFT, pos=inside(view.avm_view, matrix))
    lit = {region.target.node for region in view.tree_view.lit("linked")}
    assert lit == {node(analysis, category).id for category in ("NP", "det", "n")}


def test_selecting_a_node_is_signalled_and_can_swap_the_fstructure(view, qtbot):
    analysis = show(view, CONTROL)
    with qtbot.waitSignal(view.node_selected) as signal:
        qtbot.mouseClick(view.tree_view.viewport(), LEFT, pos=at_node(view, "det"))
    determiner = node(analysis, "det")
    assert signal.args == [determiner.id]
    key = determiner.structure
    so_far = {key: Structure(key, {"def": Symbol("yes")}), 99: Structure(99)}
    view.show_fstructure(FStructure(key, so_far), caption="At det", names={99: "f9"})
    assert texts(view.avm_view.drawing) == ["DEF", "yes", "f9"]
    assert labels(view) == ["At det"]
    assert view.tree_view.current.target.node == determiner.id and view.avm_view.lit("linked")
    view.show_fstructure(None)
    assert "XCOMP" in texts(view.avm_view.drawing) and labels(view) == []


def test_a_node_opens_its_rule_and_a_value_its_entry(view, qtbot, opened):
    show(view, CONTROL)
    qtbot.mouseDClick(view.tree_view.viewport(), LEFT, pos=at_node(view, "INF"))
    qtbot.mouseClick(view.avm_view.viewport(), LEFT, pos=at_value(view, "owl"))
    assert [line.split()[0] for line in opened] == ["INF", "owl"]


def test_each_side_of_a_clash_opens_its_own_line(view, qtbot, opened):
    show(view, FAILURES["inconsistent"])
    for value in "pl", "sg":
        qtbot.mouseClick(view.avm_view.viewport(), LEFT, pos=at_value(view, value))
    assert [line.split()[0] for line in opened] == ["owls", "@Sg"]


@pytest.mark.parametrize("kind", FAILURES)
def test_a_mark_opens_the_culprit_and_lights_the_problem_in_both_drawings(view, qtbot, kind):
    (problem,) = show(view, FAILURES[kind]).problems
    mark = view.tree_view.first(lambda target: target.role == "problem")
    with (
        qtbot.waitSignal(view.source_requested) as source,
        qtbot.waitSignal(view.problem_selected) as chosen,
    ):
        qtbot.mouseClick(view.tree_view.viewport(), LEFT, pos=inside(view.tree_view, mark))
    assert (source.args, chosen.args) == ([problem.sources[0].span], [problem])
    assert view.tree_view.lit("problem")[0].target.node == problem.node
    assert view.avm_view.lit("problem")[0].target.attribute == problem.attribute
    assert view.legend.accessibleDescription().startswith(kind)


def test_a_tooltip_names_the_line_and_the_template_call(view):
    show(view, "the owls hoots")
    text = tooltip(view.avm_view, at_value(view, "sg"))
    assert "g.templates:1, through" in text and view.analysis.problems[0].message in text


def test_markup_in_a_tooltip_stays_text(view):
    view.show_analysis(chain(1, "<i>&amp;", "<b>"))
    assert tooltip(view.tree_view, at_node(view, "<b>")) == "<b> “<i>&amp;”"


def test_the_context_menu_offers_every_line_of_a_value(view, opened):
    show(view, "the owls hoots")
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at_value(view, "sg"), QPoint())
    QApplication.sendEvent(view.avm_view.viewport(), event)
    menu = view.avm_view.findChild(QMenu)
    next(action for action in menu.actions() if "g.lexicon" in action.text()).trigger()
    menu.close()
    assert opened[0].startswith("hoots")


def test_the_keyboard_walks_folds_and_opens_the_tree(view, qtbot, opened):
    show(view, CONTROL)
    tree = view.tree_view
    for key in Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right:
        qtbot.keyClick(tree, key)
    assert tree.accessibleDescription() == "VP “tries to hoot”"
    qtbot.keyClick(tree, Qt.Key.Key_Space)
    assert "tries to hoot" in texts(tree.drawing) and "INF" not in texts(tree.drawing)
    assert view.options().folded_nodes == {node(view.analysis, "VP").id}
    qtbot.keyClick(tree, Qt.Key.Key_Up)
    qtbot.keyClick(tree, Qt.Key.Key_Return)
    assert opened[0].startswith("S ->")
    trigger(view, "unfold")
    assert "INF" in texts(tree.drawing)


def test_the_keyboard_reaches_all_of_the_matrix(view, qtbot):
    show(view, "the owl sees the mole")
    heard = []
    for _ in view.avm_view.drawing.regions:
        qtbot.keyClick(view.avm_view, Qt.Key.Key_Down)
        heard.append(view.avm_view.accessibleDescription())
    assert heard[:3] == ["F-structure of “see”", "pred see<subj,obj>", "F-structure of “owl”"]
    assert "pred mole" in heard


def test_folds_outlast_a_reparse_but_not_a_new_sentence(view, qtbot):
    show(view, CONTROL)
    shift = Qt.KeyboardModifier.ShiftModifier
    qtbot.mouseClick(view.tree_view.viewport(), LEFT, shift, at_node(view, "NP"))
    view.show_analysis(parse(CONTROL).analyses[0])
    assert "the owl" in texts(view.tree_view.drawing)
    show(view, "the owl hoots")
    assert "the owl" not in texts(view.tree_view.drawing)


def test_a_long_sentence_stays_legible_until_fitted_and_can_be_dragged(view, qtbot):
    show(view, FORTY_WORDS)
    tree = view.tree_view
    bar = tree.horizontalScrollBar()
    assert tree.zoom > 0.6 and bar.maximum() > 0
    bar.setValue(0)
    qtbot.mousePress(tree.viewport(), LEFT, pos=QPoint(200, 200))
    move(tree, QPoint(150, 200), LEFT)
    qtbot.mouseRelease(tree.viewport(), LEFT, pos=QPoint(150, 200))
    assert bar.value() == 50 and tree.current is None
    trigger(view, "fit")
    assert tree.drawing.width * tree.zoom <= tree.width()


def test_the_words_of_a_tall_tree_stay_at_the_bottom_edge(view, qtbot):
    show(view, FORTY_WORDS)
    tree = view.tree_view
    point = inside(tree, tree.regions(lambda target: target.role == "word")[1])
    assert point.y() > tree.viewport().height()
    point.setY(tree.viewport().height() - 6)
    qtbot.mouseClick(tree.viewport(), LEFT, pos=point)
    assert tree.accessibleDescription() == "n “owl”"


def test_a_failure_far_down_is_scrolled_to(view):
    show(view, "the owl" + " near the barn" * 12 + " sees")
    mark = view.avm_view.first(lambda target: target.role == "problem")
    assert view.avm_view.viewport().rect().contains(inside(view.avm_view, mark))


def test_zoom_and_the_projector_scale(view):
    show(view, "owl hoots")
    natural = view.tree_view.zoom
    trigger(view, "zoom-in")
    assert view.tree_view.zoom == pytest.approx(1.25 * natural)
    view.set_scale(1.5)
    assert view.tree_view.zoom == pytest.approx(1.5 * natural)


def test_switches_redraw(view):
    show(view, "the owl hoots")
    trigger(view, "preds-only")
    trigger(view, "equations")
    assert "TENSE" not in texts(view.avm_view.drawing)
    assert view.tree_view.first(lambda target: target.role == "equation")


@pytest.mark.parametrize(("look", "inks"), [(theme.LIGHT, LIGHT), (theme.DARK, DARK)])
def test_it_follows_the_theme(view, look, inks):
    show(view, FAILURES["incoherent"])
    view.setPalette(look.palette())
    image = view.tree_view.grab().toImage()
    colours = {
        image.pixelColor(x, y).name() for x in range(image.width()) for y in range(0, 150, 2)
    }
    assert {inks["paper"], inks["incoherent"]} <= colours


def test_copying_offers_a_picture_svg_and_latex(view):
    show(view, CONTROL)
    clipboard = QApplication.clipboard()
    trigger(view, "copy-tree")
    svg = clipboard.mimeData().data("image/svg+xml").data()
    assert b">INF<" in svg and b"PRED" not in svg and not clipboard.image().isNull()
    trigger(view, "copy-latex")
    assert r"\begin{forest}" in clipboard.text()


def test_a_large_analysis_is_laid_out_later_and_never_over_a_newer_one(view, qtbot):
    show(view, CONTROL)
    view.show_analysis(chain(MOST_AT_ONCE + 1, "deep"))
    assert view.busy and not view.tree_view.drawing.shapes
    qtbot.waitUntil(lambda: not view.busy)
    assert all("deep" in "".join(texts(x.drawing)) for x in (view.tree_view, view.avm_view))

    view.show_analysis(chain(MOST_AT_ONCE + 1, "late"))
    show(view, CONTROL)
    qtbot.wait(60)
    assert not view.busy and "hoot" in texts(view.tree_view.drawing)


def test_a_large_drawing_keeps_its_selection_while_it_is_redrawn(view, qtbot):
    view.show_analysis(chain(MOST_AT_ONCE + 1))
    qtbot.waitUntil(lambda: not view.busy)
    view.select_node(7)
    view.switches["names"].toggle()
    assert view.tree_view.drawing.shapes and not view.tree_view.drawing.regions
    qtbot.waitUntil(lambda: not view.busy)
    assert view.tree_view.current.target.node == 7
