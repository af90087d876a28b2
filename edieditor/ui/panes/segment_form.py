"""The form of one segment, generated from its guide."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from edieditor.document.views import node_labels, tree
from edieditor.document.views.form import FieldState, field_states, status_in_words
from edieditor.guides.model import Entry, SegmentSpec, in_language
from edieditor.i18n import _, counted
from edieditor.ui.panes.field_row import FieldRow
from edieditor.ui.panes.presenter import Place, Presenter
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox
from edieditor.values import generating


def entry_facts(entry: Entry) -> str:
    """`Nr 4 · Status D · max. 1`. The first segment of a group shows the group's status."""
    number = entry.nr if isinstance(entry, SegmentSpec) else None
    if isinstance(entry, SegmentSpec) and entry.is_open:
        return ""
    facts = (
        f"Nr {number}" if number else "",
        f"Status {entry.unit.status}",
        f"max. {counted(entry.unit.max)}" if entry.unit.max > 1 else "",
    )
    return " · ".join(filter(None, facts))


def _marked(state: FieldState) -> FieldState:
    return state._replace(reading=" · ".join(filter(None, ("✎ " + _("made up"), state.reading))))


def _looks(state: FieldState) -> tuple[bool, bool, str]:
    """Which editor and which buttons its row needs."""
    return state.has_codes, bool(state.date_code), state.id_kind


def _id_shape(identifier: str) -> tuple[int, str]:
    """Its length and its first letter tell the kinds of ID apart."""
    return len(identifier), "" if identifier[:1].isdigit() else identifier[:1]


class SegmentForm(QWidget):
    def __init__(self, presenter: Presenter, origin: object) -> None:
        super().__init__()
        self._presenter, self._origin = presenter, origin
        self.index, self._tag = -1, ""
        self.rows: dict[Place, FieldRow] = {}
        self._arrangement: list[tuple[Place, bool, bool, str, bool]] = []
        self._kept_open: set[Place] = set()
        self.title, self._facts = ElidedLabel(bold=True), Label(tone="muted")
        self.help, self.notice = Label(tone="muted", wrap=True), Notice()
        self.fold = QToolButton(autoRaise=True)
        self.fold.setCheckable(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.clicked.connect(lambda: self.load(self.index))

        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        width = self.fontMetrics().averageCharWidth()
        self._grid.setColumnMinimumWidth(0, 24 * width)
        self._grid.setColumnMinimumWidth(3, 13 * width)
        parts = hbox(grow(self.title), self._facts), self.notice, self._grid, self.fold, self.help
        self.setLayout(vbox(*parts, margins=(0, 0, 0, 6), spacing=4))

    def forget(self) -> None:
        """Clears what belongs to this segment, before the form is used for another."""
        self._kept_open.clear()

    def load(self, index: int) -> None:
        analysis = self._presenter.analysis
        is_same_segment = (index, analysis.source.tag(index)) == (self.index, self._tag)
        self.index, self._tag = index, analysis.source.tag(index)
        states = self._read_fields()
        spec = analysis.entry(index) or analysis.subject(index).spec
        self.title.setText(node_labels.title(analysis, tree.segment_node(analysis, index)))
        self._facts.setText(entry_facts(spec))
        self._facts.setToolTip(tooltip(status_in_words(spec.unit.status)))
        examples = (_("Example: {example}").format(example=e) for e in spec.examples[:3])
        self.help.show_text("\n".join(filter(None, (in_language(spec.help), *examples))))
        # A field that has held a value stays, so that it does not vanish under the cursor.
        self._kept_open |= {state.place for state in states if state.value or state.faults}
        self._kept_open |= {place for place, row in self.rows.items() if row.editor.hasFocus()}
        folded = [s for s in states if s.is_unused and s.place not in self._kept_open]
        shown = [s for s in states if self.fold.isChecked() or s not in folded]
        self._show_rows(shown, is_same_segment=is_same_segment)
        text = _("further fields ({count})") if spec.is_open else _("unused fields ({count})")
        self.fold.setText(text.format(count=len(folded)))
        self.fold.setArrowType(
            Qt.ArrowType.DownArrow if self.fold.isChecked() else Qt.ArrowType.RightArrow
        )
        self.fold.setHidden(not folded)

    def _read_fields(self) -> list[FieldState]:
        """Also shows the findings that belong to no field."""
        states, faults = field_states(self._presenter.analysis, self.index)
        self.notice.show_text(
            faults[0].severity if faults else "", " ".join(f.text for f in faults)
        )
        made_up = self._presenter.document.invented
        return [_marked(s) if (self.index, s.place) in made_up else s for s in states]

    def _show_rows(self, states: list[FieldState], *, is_same_segment: bool) -> None:
        arrangement = [(s.place, *_looks(s), s.rule is None) for s in states]
        replaced: list[FieldRow] = []
        if arrangement != self._arrangement or (
            len(self.rows) > len(states) and not is_same_segment
        ):
            self._arrangement = arrangement
            wanted = {state.place: state for state in states}
            for place, row in list(self.rows.items()):
                if place not in wanted and is_same_segment and row.editor.hasFocus():
                    row.edit.show_value("", "", "")
                    row.notice.show_text("", "")
                elif place not in wanted or wanted[place].has_codes != (row.box is not None):
                    replaced.append(self.rows.pop(place))
            for state in states:
                row = self.rows.get(state.place) or self._new_row(state)
                row.state = state
            for line, place in enumerate(sorted(self.rows)):
                self.rows[place].add_to(self._grid, line)
        for state in states:
            self.rows[state.place].show(state)
        # Only now, since a change of focus loads the form again.
        for row in replaced:
            if row.editor.hasFocus() and (heir := self.rows.get(row.state.place)):
                heir.edit.setFocus()
                heir.edit.setCursorPosition(row.edit.cursorPosition())
            row.discard()

    def _new_row(self, state: FieldState) -> FieldRow:
        row = self.rows[state.place] = FieldRow(self, state)
        row.typed.connect(partial(self._set, state.place))
        row.picked.connect(partial(self._pick, state.place))
        row.asked_sample.connect(partial(self._generate, state.place))
        row.asked_why.connect(partial(self._ask_why, state.place))
        row.asked_history.connect(self._presenter.asked_history)
        row.edit.focused.connect(partial(self._point_at, state.place))
        return row

    def focus_chain(self) -> list[QWidget]:
        rows = (self.rows[place] for place in sorted(self.rows))
        return [*(part for row in rows for part in (row.editor, row.calendar) if part), self.fold]

    def _point_at(self, place: Place) -> None:
        if not self.isHidden():
            self._presenter.point_at(self.index, place, self._origin)

    def _generate(self, place: Place) -> None:
        """Makes up a valid ID. If the field takes several kinds, it keeps the present kind."""
        segment, state = self._presenter.document.source.segment(self.index), self.rows[place].state
        issuer = segment.value(place[0], 3 if segment.tag == "NAD" else 2)
        made = generating.valid(state.id_kind, segment.value(1) if segment.tag == "LOC" else issuer)
        alike = (
            identifier for identifier in made if _id_shape(identifier) == _id_shape(state.value)
        )
        self._pick(place, next(alike, made[0]))

    def _ask_why(self, place: Place) -> None:
        self._point_at(place)
        self._presenter.asked_why.emit()

    def _pick(self, place: Place, value: str) -> None:
        self._set(place, value)
        self._presenter.document.history.seal()
        self.load(self.index)

    def _set(self, place: Place, value: str) -> None:
        document = self._presenter.document
        label = _("Change {label}").format(label=self.rows[place].state.label)
        document.invented.discard(self.index, place)
        with document.edit(label, merge_key=(self.index, place)):
            document.set_value(self.index, *place, value)
