"""The forms of the selected segment, or of the segments of the selected group."""

import math
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget

from edieditor.document.views import node_labels
from edieditor.document.views.tree import Node, NodeKind
from edieditor.guides.model import in_language
from edieditor.i18n import _, counted
from edieditor.syntax.source import Change
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.segment_form import SegmentForm
from edieditor.ui.widgets.labels import Label, Notice
from edieditor.ui.widgets.layouts import STRETCH, panel, vbox

_MOST_FORMS = 30
_OVERVIEW_FORMS = 4
_ROWS_AT_ONCE = 6
"""Making rows takes time, so those further down follow between events."""


class FormPane(QScrollArea):
    ghost_chosen = Signal(object)
    wanted = Signal()
    """It is about to take the focus, and so has to be shown."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._pool: list[SegmentForm] = []
        self.forms: list[SegmentForm] = []
        self._chain: list[QWidget] = []
        self._node: Node | None = None
        self.is_covered = False
        """Whether the overview is shown in its place. No form is made then."""
        self._more = QTimer(self, singleShot=True)
        self._more.timeout.connect(self._load_more)
        self._heading, self._notice = Label(bold=True, wrap=True), Notice()
        self._remark = Label(tone="muted", wrap=True)
        self.add = QPushButton(_("Insert"))
        self.add.clicked.connect(lambda: self.ghost_chosen.emit(presenter.selection.node))

        self._forms = vbox()
        parts = self._heading, self._notice, self._forms, self._remark, self.add, STRETCH
        self._column = vbox(*parts)
        self._column.setAlignment(self.add, Qt.AlignmentFlag.AlignLeft)
        self.setWidget(panel(self._column))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(_("Form"))
        presenter.changed.connect(self._on_change)
        presenter.selected.connect(self._follow)

    def _indices(self, node: Node) -> range:
        if node.kind in (NodeKind.SEGMENT, NodeKind.GROUP):
            return range(node.start, node.stop)[:_MOST_FORMS]
        if node.kind is NodeKind.INTERCHANGE:
            interchange = self._presenter.analysis.interchange_at(node.start)
            header = interchange.header if interchange else None
            return range(0) if header is None else range(header, header + 1)
        if node.kind is NodeKind.MESSAGE:
            return range(node.start, node.stop)[:_OVERVIEW_FORMS]
        return range(0)

    def _typed_in(self) -> SegmentForm | None:
        return next((f for f in self.forms if f.isAncestorOf(self.focusWidget() or self)), None)

    def _on_change(self, changes: list[Change]) -> None:
        self._stay_with_typing(changes)
        self._load()

    def _stay_with_typing(self, changes: list[Change]) -> None:
        """A qualifier that is being typed may take its segment out of the selected group."""
        node, form = self._presenter.selection.node, self._typed_in()
        is_inside = form and node.start <= form.index < min(node.stop, node.start + _MOST_FORMS)
        if form and not is_inside and len(changes) == 1 and self._is_typing():
            self._presenter.select_piece(form.index, self._presenter.selection.place, self)

    def _is_typing(self) -> bool:
        rows = (row for form in self.forms for row in form.rows.values())
        return any(row.editor.hasFocus() and row.edit.text() != row.state.value for row in rows)

    @property
    def is_filling(self) -> bool:
        return self._more.isActive()

    def _load_more(self) -> None:
        self._assign(self._indices(self._presenter.selection.node), _ROWS_AT_ONCE, reload=False)

    def _load(self, rows: float = _ROWS_AT_ONCE) -> None:
        node, analysis = self._presenter.selection.node, self._presenter.analysis
        indices = range(0) if self.is_covered else self._indices(node)
        self._assign(indices, rows, reload=True)
        is_ghost = node.kind is NodeKind.GHOST and node.entry is not None
        self._heading.show_text(
            "" if node.kind is NodeKind.SEGMENT else node_labels.title(analysis, node)
        )
        gaps = analysis.findings_at(node.start - 1) if is_ghost else []
        said = next((f.fault for f in gaps if f.missing is node.entry), None)
        self._notice.show_text(said.severity if said else "", said.text if said else "")
        self.add.setHidden(not is_ghost)
        remark = ""
        if node.entry and is_ghost:
            remark = in_language(node.entry.first.help)
        elif node.kind is NodeKind.TEXT:
            remark = _("This text is not part of any interchange. It can be edited below.")
        elif node.stop - node.start > len(indices) and node.kind is not NodeKind.FILE:
            count = analysis.source.number(node.stop - 1) - analysis.source.number(node.start - 1)
            remark = _("{count} segments in all. Select one in the tree to edit it.").format(
                count=counted(count)
            )
        self._remark.show_text(remark)

    def _assign(self, indices: range, rows: float, *, reload: bool) -> None:
        """Gives each segment a form, and stops after about `rows` new rows.

        Forms are reused. The one with the focus keeps its segment.
        """
        kept = {form.index: form for form in self.forms if form.index in indices}
        spare = [form for form in self._pool if form not in kept.values()]
        forms = []
        for index in indices:
            if form := kept.get(index):
                if reload:
                    form.load(index)
            elif rows > 0:
                form = spare.pop(0) if spare else self._new_form()
                form.forget()
                form.load(index)
                rows -= 1 + len(form.rows)
            forms += [form] if form else []
        self._more.stop()
        if len(forms) < len(indices):
            self._more.start(1)
        if forms != self.forms:
            self.forms = forms
            for form in spare:
                form.hide()
            for at, form in enumerate(forms):
                self._forms.removeWidget(form)
                self._forms.insertWidget(at, form)
                form.show()
        chain = [widget for form in self.forms for widget in form.focus_chain()]
        if chain != self._chain:
            self._chain = chain
            for first, second in pairwise([self, *chain]):
                QWidget.setTabOrder(first, second)

    def _new_form(self) -> SegmentForm:
        self._pool.append(SegmentForm(self._presenter, self))
        self._pool[-1].setParent(self.widget())
        return self._pool[-1]

    def set_covered(self, is_covered: bool) -> None:
        if is_covered != self.is_covered:
            self.is_covered = is_covered
            self._load()

    def _follow(self, origin: object) -> None:
        selection = self._presenter.selection
        if origin is self:
            return
        if selection.node != self._node:
            self.verticalScrollBar().setValue(0)
        self._node = selection.node
        self._load()
        if selection.place and (target := self._target()):
            self._column.activate()
            self.ensureWidgetVisible(target, 0, 50)

    def _target(self) -> QWidget | None:
        """The selected field; or else the first with a finding; or else the first to fill in."""
        if self.is_filling:
            self._load(math.inf)
        selection = self._presenter.selection
        rows = [(f.index, place, f.rows[place]) for f in self.forms for place in sorted(f.rows)]
        ranked = (
            [r for i, p, r in rows if (i, p) == (selection.index, selection.place)],
            [r for _i, _p, r in rows if r.state.faults],
            [r for _i, _p, r in rows if len(r.state.codes) != 1],
            [r for _i, _p, r in rows],
        )
        fallback = None if self.add.isHidden() else self.add
        return next((row.editor for rank in ranked for row in rank), fallback)

    def commit_input(self) -> None:
        for row in [row for form in self.forms for row in form.rows.values()]:
            row.commit_input()

    def take_focus(self) -> bool:
        self.wanted.emit()
        target = self._target()
        if target:
            # The field may have the focus already, and only a focus that comes in selects it.
            target.clearFocus()
            target.setFocus(Qt.FocusReason.TabFocusReason)
            self.ensureWidgetVisible(target, 0, 50)
        return target is not None
