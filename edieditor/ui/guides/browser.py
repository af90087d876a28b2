"""A guide as a reference: its structure, searchable, beside the selected entry's page."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QSplitter, QTextBrowser, QTreeWidgetItem

from edieditor.guides.model import Entry, GroupSpec, Guide, SegmentSpec
from edieditor.i18n import _, counted
from edieditor.ui.guides import entry_html
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import named, tree_list
from edieditor.ui.widgets.labels import search_line, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, panel, vbox


class GuideBrowser(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._items: dict[Entry, QTreeWidgetItem] = {}
        self.search = search_line(_("Search names, codes and remarks"))
        self.tree = tree_list(_("Structure"), [_("Structure"), "Nr", "St", "max.", _("Level")])
        self.tree.setUniformRowHeights(True)
        self.tree.setIndentation(14)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.page = named(QTextBrowser(openLinks=False), _("Description"))
        self.addWidget(panel(vbox(self.search, self.tree, margins=NO_MARGINS)))
        self.addWidget(self.page)
        self.setSizes([5000, 5000])
        self.search.textChanged.connect(self._filter)
        self.tree.currentItemChanged.connect(self._show_page)

    def show_guide(self, guide: Guide | None, entry: Entry | None = None) -> None:
        self._items = {}
        self.tree.clear()
        self.page.clear()
        for each in guide.root.walk() if guide else ():
            number = each.nr if isinstance(each, SegmentSpec) else None
            name = f"{each.tag} {each.name}"
            texts = [name, str(number or ""), each.status, counted(each.max), str(each.level)]
            parent = self._items.get(each.parent) if each.parent else None
            item = self._items[each] = QTreeWidgetItem(
                parent or self.tree.invisibleRootItem(), texts
            )
            item.setToolTip(0, tooltip(name))
            if each.doubtful:
                item.setIcon(0, theme.icon("info"))
        self.tree.expandAll()
        self._filter()
        if entry in self._items:
            self.search.clear()
            self.tree.setCurrentItem(self._items[entry])

    def _filter(self) -> None:
        words = self.search.text().casefold().split()
        found = [e for e in self._items if all(word in entry_html.searchable(e) for word in words)]
        shown = {outer for entry in found for outer in entry.path}
        for entry in found:
            if words and isinstance(entry, GroupSpec):
                shown.update(entry.walk())
        for entry, item in self._items.items():
            item.setHidden(entry not in shown)
        if found:
            self.tree.setCurrentItem(self._items[found[0].first])

    def _show_page(self, item: QTreeWidgetItem | None) -> None:
        entry = next((entry for entry, other in self._items.items() if other is item), None)
        self.page.setHtml(entry_html.page(entry) if entry else "")
