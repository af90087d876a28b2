"""One transaction in full: its page, and below it a table that is too long for the page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from edieditor.i18n import _
from edieditor.meaning.facts import Fact
from edieditor.meaning.overview import Overview
from edieditor.meaning.transactions import Transaction
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.overview.browser import OverviewBrowser
from edieditor.ui.overview.composing import Composer
from edieditor.ui.overview.long_table import LongTable, rows_of
from edieditor.ui.overview.sections import Folds, is_long_table
from edieditor.ui.overview.values import Commands, ValueWriter
from edieditor.ui.overview.writer import MUTED, SectionKey, Writer

_NO_TABLE: SectionKey = ()
_RESIZED_MILLISECONDS = 100


class PageContent(NamedTuple):
    """What a page is written from."""

    overview: Overview
    show_all: Callable[[], object] | None = None
    """Leads back to the list, if there is one."""
    is_whole: bool = True
    """False while the details of a long transaction are being read."""


class TransactionView(QSplitter):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.browser = OverviewBrowser()
        self.table: LongTable | None = None
        self.show_history: Callable[[str], object] | None = None
        self.content: PageContent | None = None
        """None once an edit has outdated it."""
        self._folds, self._stepper = Folds(), Stepper(self)
        self._shown_at: int | None = None
        """Which transaction of the file the page is of, by its first piece."""
        self._written_width = 0
        self._table_key: SectionKey | None = None
        """None until the user has chosen a table, or none."""
        self._in_table: tuple[SectionKey, Fact] | None = None
        self._later = QTimer(self, singleShot=True, interval=_RESIZED_MILLISECONDS)
        self._later.timeout.connect(self.write_again)
        self.addWidget(self.browser)
        self.setFocusProxy(self.browser)
        self.browser.folding_chosen.connect(self._fold)
        self.browser.resized.connect(self._follow_width)

    @property
    def is_writing(self) -> bool:
        return self._stepper.is_running or self._later.isActive()

    def shows(self, transaction: Transaction) -> bool:
        """Whether the page is of this one, though perhaps from before an edit."""
        return self._shown_at == transaction.pieces.start

    def outdate(self) -> None:
        """The page stays in view until the next one is there."""
        self.content = None
        self._stepper.stop()

    def show_content(self, content: PageContent) -> None:
        self.content = content
        self.write_again()
        self._stepper.run_slice()

    def show_text(self, text: str) -> None:
        self.outdate()
        self._shown_at = None
        writer = self._new_writer()
        writer.text(text, MUTED)
        self.browser.show_page(writer.finished(), keeps_place=False)
        self._hide_table()

    def write_again(self) -> None:
        if self.content and self.isVisible():
            self._stepper.start(self._writing(self.content))
        else:
            self._written_width = 0  # So that it is written when it comes into view.

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_width()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._later.start()
        super().changeEvent(event)

    @property
    def _width(self) -> int:
        """With room for a scroll bar, so that the page need not change when one appears."""
        scroll_bar = self.browser.verticalScrollBar().sizeHint().width()
        return self.browser.contentsRect().width() - scroll_bar

    def _follow_width(self) -> None:
        if self.content and self._width != self._written_width:
            self._later.start()

    def _new_writer(self) -> Writer:
        self._written_width = self._width
        return Writer(self.browser.font(), self._width, self.devicePixelRatio())

    def _writing(self, content: PageContent) -> Iterator[None]:
        shown, browser, writer = content.overview, self.browser, self._new_writer()
        commands = Commands(
            go_to=browser.fact_chosen.emit,
            copy=browser.copy_chosen.emit,
            fold=self._fold,
            show_more=self._show_more,
            search_table=self._search_table,
            open_original=browser.original_chosen.emit,
            show_history=self.show_history,
        )
        composer = Composer(
            ValueWriter(writer, commands),
            self._folds,
            explain=browser.ground_chosen.emit,
            show_values=browser.table_chosen.emit,
        )
        composer.top(shown, content.show_all)
        if content.is_whole:
            yield from composer.all_facts(shown)
        else:
            yield from composer.key_facts(shown.key_facts)
            writer.paragraph(8)
            writer.text(_("The details are being read…"), MUTED)
        is_same = self.shows(shown.transaction)
        self._shown_at = shown.transaction.pieces.start
        browser.show_page(writer.finished(), keeps_place=is_same)
        if not is_same:
            self._table_key = None
            self._hide_table()
        if content.is_whole:
            yield from self._showing_table(composer.sections.tables)

    def _fold(self, section: SectionKey | None, is_open: bool) -> None:
        self._folds.choose(section, is_open)
        self.write_again()

    def _show_more(self, section: SectionKey) -> None:
        self._folds.show_more(section)
        self.write_again()

    # The long table

    def _search_table(self, key: SectionKey) -> None:
        self._table_key = key
        self._made_table().show()
        self._made_table().search.setFocus()
        self.write_again()

    def _close_table(self) -> None:
        self._table_key = _NO_TABLE
        self._hide_table()
        self.browser.setFocus()

    def _hide_table(self) -> None:
        self._in_table = None
        if self.table:
            self.table.hide()

    def _showing_table(self, tables: dict[SectionKey, Fact]) -> Iterator[None]:
        too_long = (
            key for key, fact in tables.items() if is_long_table(fact) and not fact.is_folded
        )
        key = next(too_long, _NO_TABLE) if self._table_key is None else self._table_key
        if key not in tables:
            self._hide_table()
        elif not (self._in_table and self._in_table[1] is tables[key]):
            rows = yield from rows_of(tables[key])
            table = self._made_table()
            table.use(rows, keeps_place=bool(self._in_table and self._in_table[0] == key))
            table.show()
            self._in_table = key, tables[key]

    def _made_table(self) -> LongTable:
        """Few messages need it, so it is made on first use."""
        if self.table is None:
            self.table = LongTable()
            self.table.fact_chosen.connect(self.browser.fact_chosen)
            self.table.closed.connect(self._close_table)
            self.addWidget(self.table)
            self.setSizes([3800, 6200])
        return self.table
