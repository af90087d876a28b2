"""The actions of the Message menu."""

from functools import partial
from itertools import groupby

from PySide6.QtWidgets import QMenu

from edieditor.ahb.verdict import Need
from edieditor.document.checking.findings import Finding
from edieditor.document.editing import fixing, inserting
from edieditor.document.editing.rewriting import rewritten
from edieditor.document.views.tree import NodeKind
from edieditor.guides import families
from edieditor.guides.model import GroupSpec
from edieditor.i18n import _, counted
from edieditor.rules.structure import title
from edieditor.syntax.layout import laid_out, laid_out_pieces
from edieditor.ui.background.waiting import in_steps, is_long
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.guides.chooser import GuideChooser
from edieditor.ui.panes.header import current_message
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action
from edieditor.ui.widgets.labels import menu_text


class MessageActions(EditorActions):
    def declare(self) -> list[Action]:
        is_open = self._has_editor
        return [
            Action("insert", _("&Insert segment"), fill=self._offer, is_enabled=is_open),
            Action(
                "show-insert", _("&Insert segment"), self._show_offers, ("Ins", "Ctrl+I"), is_open
            ),
            Action("add-message", _("&Add message…"), self._add_message, (), is_open),
            Action("next-finding", _("&Next finding"), partial(self._step, 1), ("F8",), is_open),
            Action(
                "previous-finding",
                _("&Previous finding"),
                partial(self._step, -1),
                ("Shift+F8",),
                is_open,
            ),
            Action("fix", _("&Fix this finding"), self._fix, ("Ctrl+.",), is_open),
            Action(
                "fix-all",
                _("Fix counters, references and &encoding"),
                self._fix_all,
                ("Ctrl+Shift+F",),
                is_open,
            ),
            Action(
                "keep-counters",
                _("&Keep counters right"),
                self._toggle_counters,
                is_checked=lambda: self._settings.keep_counters,
            ),
            Action("recalculate", _("Recalculate amounts"), self._recalculate, (), self._has_sums),
            Action(
                "keep-amounts",
                _("Keep amounts right"),
                self._toggle_amounts,
                (),
                self._has_sums,
                is_checked=lambda: is_open() and self._editor.document.keep_amounts,
            ),
            Action("layout", _("&Layout of the file"), fill=self._layouts, is_enabled=is_open),
        ]

    def _offer(self, menu: QMenu) -> None:
        """First what can follow the selection directly, then what fits elsewhere around it."""
        editor, node = self._editor, self._editor.presenter.selection.node
        offers = inserting.offers(editor.document, node)
        foreign = [offer for offer in offers if offer.need is Need.EXCLUDED]
        offers = [offer for offer in offers if offer.need is not Need.EXCLUDED]
        direct = [o for o in offers if o.index == node.stop or node.kind is NodeKind.MESSAGE]
        self._list(menu, direct)
        menu.addSeparator()
        elsewhere = [offer for offer in offers if offer not in direct]
        for parent, inside in groupby(elsewhere, lambda offer: offer.entry.parent):
            assert isinstance(parent, GroupSpec)
            text = _("Elsewhere in {group}") if parent.path else _("Elsewhere in the message")
            submenu = menu.addMenu(menu_text(text.format(group=f"{parent.tag} {parent.name}")))
            self._list(submenu, list(inside))
        if foreign:
            self._list(menu.addMenu(_("Not in this use case")), foreign)
        elif not offers:
            message = editor.presenter.analysis.message_at(node.start)
            text = (
                _("The guide allows nothing more here")
                if message and message.guide
                else _("Select a place in a message that has a guide, or type in the text")
            )
            menu.addAction(text).setEnabled(False)

    def _list(self, menu: QMenu, offers: list[inserting.Insertion]) -> None:
        for offer in offers:
            menu.addAction(
                menu_text(title(offer.entry)) + (" *" if offer.need is Need.REQUIRED else ""),
                partial(self._editor.insert, offer.entry, offer.index),
            )

    def _show_offers(self) -> None:
        tree = self._editor.tree
        menu = QMenu(tree)
        self._offer(menu)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(tree.viewport().mapToGlobal(tree.visualRect(tree.currentIndex()).bottomLeft()))

    def _add_message(self) -> None:
        editor, message = self._editor, current_message(self._editor.presenter)
        preferred = message.guide if message else None
        if guide := GuideChooser.ask(editor, self._tabs.library, preferred):
            index = inserting.add_message(editor.document, guide, editor.presenter.selection.index)
            editor.presenter.select_unit(index)
            editor.form.take_focus()

    def _step(self, direction: int) -> None:
        if not self._editor.findings.step(direction):
            self._editor.said.emit(_("There is no finding to go to."))

    def _fix(self) -> None:
        editor, selection = self._editor, self._editor.presenter.selection
        listed = editor.findings.model.finding(editor.findings.view.currentIndex().row())
        index = selection.finding_index
        here = editor.presenter.analysis.findings_at(index) if len(editor.document.source) else []
        is_here = listed is not None and listed.index in (None, index)
        candidates: list[Finding] = [listed, *here] if listed and is_here else here
        if finding := next(filter(fixing.fix_label, candidates), None):
            editor.fix(finding)
        else:
            editor.said.emit(_("There is no fix to offer here."))

    def _fix_all(self) -> None:
        if not self._is_checked():
            return
        with dialogs.waiting():
            fixed, refusals = fixing.apply_safe_fixes(self._editor.document)
        self._editor.said.emit(_("Fixes applied: {count}").format(count=counted(len(fixed))))
        if refusals:
            dialogs.tell(self._editor, " ".join(refusals))

    def _toggle_counters(self) -> None:
        self._settings.keep_counters = not self._settings.keep_counters
        for editor in self._tabs.editors:
            editor.document.keep_counters = self._settings.keep_counters

    def _has_sums(self) -> bool:
        message = current_message(self._editor.presenter) if self._has_editor() else None
        return bool(message and families.of(message.type).sums)

    def _toggle_amounts(self) -> None:
        self._editor.document.keep_amounts = not self._editor.document.keep_amounts
        self._tabs.updated.emit()

    def _recalculate(self) -> None:
        with dialogs.waiting():
            count = len(fixing.recalculate(self._editor.document))
        self._editor.said.emit(_("Amounts changed: {count}").format(count=counted(count)))

    def _layouts(self, menu: QMenu) -> None:
        menu.addAction(_("One segment per line"), partial(self._lay_out, True))
        menu.addAction(_("No line breaks"), partial(self._lay_out, False))

    def _lay_out(self, lines: bool) -> None:
        document = self._editor.document
        if not is_long([document]):
            document.splice(0, len(document.source), laid_out(document.source, lines=lines))
            return
        steps = rewritten(document.source, laid_out_pieces(document.source, lines=lines))
        if new := in_steps(self._tabs, _("Changing the layout…"), steps):
            document.exchange(_("Edit"), new)
