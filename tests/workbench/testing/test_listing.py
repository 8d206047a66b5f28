from PySide6.QtCore import Qt

from workbench.testing.listing import MOST_ROWS, Listing, Row, Section


def section(title, *texts, expanded=True):
    return Section(
        title, [Row(text, "<b>why</b>", target=text) for text in texts], expanded=expanded
    )


def test_refilling_keeps_the_folds_and_the_current_row(qtbot):
    qtbot.addWidget(listing := Listing("Items"))
    listing.show_sections([section("A", "a"), section("B", "b", "c")], "")
    listing.topLevelItem(0).setExpanded(False)
    listing.setCurrentItem(listing.topLevelItem(1).child(1))
    listing.show_sections([section("New", "n"), section("A", "a"), section("B", "c")], "")
    assert [listing.topLevelItem(at).isExpanded() for at in range(3)] == [True, False, True]
    with qtbot.waitSignal(listing.opened) as opened:
        qtbot.keyClick(listing, Qt.Key.Key_Return)
    assert opened.args == ["c"]
    assert "&lt;b&gt;" in listing.currentItem().toolTip(1)


def test_a_long_section_is_filled_when_it_is_opened(qtbot):
    qtbot.addWidget(listing := Listing("Items"))
    listing.show_sections([section("A", *map(str, range(MOST_ROWS + 7)), expanded=False)], "")
    top = listing.topLevelItem(0)
    assert top.childCount() == 0
    top.setExpanded(True)
    assert top.child(MOST_ROWS).text(0) == "and 7 more"
