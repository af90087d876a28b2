"""An overview on the screen. Each value leads to its field, and can be copied."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QContextMenuEvent, QImage, QPalette, QTextDocument
from PySide6.QtWidgets import QApplication, QTextBrowser

from edieditor.guides.families import ANSWERS
from edieditor.i18n import _
from edieditor.meaning.facts import Fact
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.overview import Ground, Overview
from edieditor.meaning.page import OverviewPage
from edieditor.ui.overview import sparkline
from edieditor.ui.widgets import theme

_MOST_ROWS = 60
"""Laying out a table takes time. The others are in the table view and in the PDF."""


class OverviewBrowser(QTextBrowser):
    fact_chosen = Signal(object)
    copy_chosen = Signal(str)
    original_chosen = Signal()
    ground_chosen = Signal(object)
    table_chosen = Signal()

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.links: dict[str, Callable[[], object]] = {}
        self.facts: dict[str, Fact] = {}
        self.pictures: dict[str, QImage] = {}
        self.setAccessibleName(_("Overview"))
        self.setTabChangesFocus(False)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(lambda url: self.links[url.toString()]())

    def new_page(self) -> "LinkedPage":
        self.links, self.facts, self.pictures = {}, {}, {}
        return LinkedPage(self)

    def show_html(self, html: str) -> None:
        for name, image in self.pictures.items():
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        self.setHtml(html)

    def loadResource(self, _kind: int, name: QUrl | str) -> QImage | None:
        """Only our own pictures, and never a file."""
        return self.pictures.get(name.toString() if isinstance(name, QUrl) else name)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        for action in menu.actions():
            if action.objectName() == "link-copy":
                menu.removeAction(action)
        if fact := self.facts.get(self.anchorAt(event.pos())):
            copy = partial(self.copy_chosen.emit, fact.copied or fact.text)
            menu.insertAction(menu.actions()[0], menu.addAction(_("Copy v&alue"), copy))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())


class LinkedPage(OverviewPage):
    def __init__(self, browser: OverviewBrowser) -> None:
        colours = {
            "text": QApplication.palette().color(QPalette.ColorRole.Text).name(),
            "link": theme.colour("info").name(),
            "muted": theme.colour("muted").name(),
            "line": theme.colour("line").name(),
            REJECTED: theme.colour("error").name(),
            ACCEPTED: theme.colour("ok").name(),
        }
        super().__init__(colours, _MOST_ROWS)
        self._browser = browser

    def _anchor(self, html: str, run: Callable[[], object], colour: str) -> str:
        name = f"link{len(self._browser.links)}"
        self._browser.links[name] = run
        style = f"color:{self.colours[colour]}; text-decoration:none"
        return f'<a href="{name}" style="{style}">{html}</a>'

    def button(self, text: str, run: Callable[[], object]) -> str:
        return "&nbsp;&nbsp; " + self._anchor(escape(text).replace(" ", "&nbsp;"), run, "link")

    def value(self, fact: Fact) -> str:
        if fact.piece is None:
            return escape(fact.text)
        self._browser.facts[f"link{len(self._browser.links)}"] = fact
        return self._anchor(
            escape(fact.text), partial(self._browser.fact_chosen.emit, fact), "text"
        )

    def beside(self, fact: Fact) -> str:
        copy = partial(self._browser.copy_chosen.emit, fact.copied)
        buttons = self.button(_("Copy"), copy) if fact.copied else ""
        if fact.role == ANSWERS:
            buttons += self.button(_("Open"), self._browser.original_chosen.emit)
        return f"<small>{buttons}</small>"

    def beside_ground(self, ground: Ground) -> str:
        text = _("Why?") if ground.is_explained else _("Look up the code…")
        return (
            self.button(text, partial(self._browser.ground_chosen.emit, ground))
            if ground.tree
            else ""
        )

    def chart(self, number: int, shown: Overview) -> str:
        if len(shown.series[number].points) < 3:
            return ""
        name, ratio = f"series{number}", self._browser.devicePixelRatio()
        self._browser.pictures[name] = sparkline.picture(shown.series[number], ratio)
        image = f'<img src="{name}" width="{sparkline.WIDTH}" height="{sparkline.HEIGHT}">'
        return "&nbsp;&nbsp;" + self._anchor(image, self._browser.table_chosen.emit, "text")
