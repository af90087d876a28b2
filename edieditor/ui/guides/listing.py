"""The guides at hand, each with its stored editions."""

from pathlib import Path

from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from edieditor.document.views.wording import source_name
from edieditor.guides.code_lists import ARTICLES, PRODUCTS, USE_CASES
from edieditor.guides.model import IMPORTED, SHARED
from edieditor.guides.store import Edition
from edieditor.i18n import _
from edieditor.importers.mako.location import PACKAGE
from edieditor.library import wheels
from edieditor.library.library import Library, Listed
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import bold_font
from edieditor.ui.widgets.labels import tooltip

_LIST_NAMES = {ARTICLES: "Artikel", PRODUCTS: "Konfigurationen", USE_CASES: "Prüfidentifikatoren"}


class GuideList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[QTreeWidgetItem, Listed, Edition | None]] = []
        self._wheels: dict[str, Path] = {}
        self.setAccessibleName(_("Guides"))
        self.setHeaderLabels([_("Guide"), _("Edition"), _("Source")])
        self.setIndentation(14)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def fill(self, library: Library) -> None:
        before = self.chosen()[0]
        self._rows, self._wheels = [], wheels.stored(library.user_store.root)
        self.clear()
        for listed in library.listing():
            item = QTreeWidgetItem(
                self, [listed.title, listed.edition, source_name(listed.source, listed.extraction)]
            )
            item.setToolTip(0, tooltip(listed.name))
            if listed.version in library.in_force(listed.type):
                item.setFont(0, bold_font(item.font(0)))
                item.setToolTip(0, tooltip(listed.name, _("in force today")))
            if not listed.has_guide:
                item.setText(1, _("MIG missing"))
            self._rows.append((item, listed, None))
            for edition in listed.editions:
                about = edition.about
                title = f"{about.kind} {about.own_version}".strip()
                child = QTreeWidgetItem(item, [title, about.edition, about.form.upper()])
                child.setToolTip(0, tooltip(about.name, about.source_name))
                if about.notes:
                    child.setIcon(0, theme.icon("info"))
                self._rows.append((child, listed, edition))
        for edition in library.other_documents():
            about, source = edition.about, SHARED if edition.is_shared else IMPORTED
            listed = Listed(
                about.type, about.version, about.name, about.edition, source, (edition,)
            )
            title = f"{_LIST_NAMES.get(about.type, about.type)} {about.version}"
            item = QTreeWidgetItem(self, [title, listed.edition, source_name(source)])
            item.setToolTip(0, tooltip(about.name, about.source_name))
            self._rows.append((item, listed, edition))
        self.choose(before.title if before else "")

    def choose(self, title: str) -> None:
        items = (item for item, listed, _edition in self._rows if listed.title == title)
        self.setCurrentItem(next(items, self._rows[0][0]))

    def chosen(self) -> tuple[Listed | None, Edition | None]:
        current = self.currentItem()
        return next(
            ((listed, e) for item, listed, e in self._rows if item is current), (None, None)
        )

    def chosen_wheel(self) -> Path | None:
        """The imported wheel that the chosen guide is from."""
        listed, edition = self.chosen()
        if not listed or edition or listed.source != IMPORTED:
            return None
        return self._wheels.get(listed.extraction.removeprefix(f"{PACKAGE} "))

    def removable(self) -> list[Edition]:
        listed, edition = self.chosen()
        editions = [edition] if edition else listed.editions if listed else ()
        return [edition for edition in editions if not edition.is_shared]
