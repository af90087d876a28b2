"""Why an answer code was given: the question that failed, and the way to it."""

from html import escape

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from edieditor.guides.decision_trees import Branch, DecisionTree, Question, Route, consents
from edieditor.i18n import _
from edieditor.ui.widgets import dialogs, theme
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.layouts import vbox


def _answer(branch: Branch) -> str:
    return {True: _("yes"), False: _("no"), None: ""}[branch.answer]


def _sequel(branch: Branch) -> str:
    following = _("step {number}").format(number=branch.next) if branch.next else _("end")
    return f"{_answer(branch)} → {branch.code or following}"


def _box(html: str, tone: str, width: int = 1) -> str:
    border = f"border:{width}px solid {theme.colour(tone).name()}"
    return f'<td width="72%" style="{border}; padding:6px">{html}</td>'


def _muted(text: str) -> str:
    return f'<span style="color:{theme.colour("muted").name()}">{escape(text)}</span>'


def _question(question: Question, taken: Branch, tone: str) -> str:
    """A box, what would have followed from the other answer, and an arrow."""
    text = f"<b>{escape(question.number)}</b>&nbsp; " + escape(question.text).replace("\n", "<br>")
    others = (_sequel(branch) for branch in question.branches if branch is not taken)
    return (
        f"<tr>{_box(text, tone or 'muted', 2 if tone else 1)}"
        f'<td valign="middle" style="padding-left:8px">{"<br>".join(map(_muted, others))}</td></tr>'
        f'<tr><td align="center"><b>↓ {_answer(taken)}</b></td><td></td></tr>'
    )


def diagram(tree: DecisionTree, code: str, route: Route) -> str:
    known = tree.codes[code]
    tone = {True: "ok", False: "error", None: "info"}[consents(known.cluster)]
    rows = [_question(*step, tone if step is route[-1] else "") for step in route]
    note = escape(route[-1][1].note if route else f"{known.meaning}\n{known.remark}")
    end = _box(f"<b>{escape(code)}</b>&nbsp; " + note.replace("\n", "<br>"), tone, 2)
    style = 'width="100%" cellspacing="0" style="border-collapse:collapse"'
    return f"<table {style}>{''.join(rows)}<tr>{end}<td></td></tr></table>"


class RouteDialog(QDialog):
    def __init__(self, parent: QWidget, tree: DecisionTree, code: str, version: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Why?"))
        routes = tree.routes(code)
        about = (tree.role and _("checked by {role}").format(role=tree.role), f"EBD {version}")
        parts = [
            f"<h3>{escape(tree.id)} {escape(tree.name)}</h3>",
            f"<p>{_muted(' · '.join(filter(None, about)))}</p>",
        ]
        heading = _("One of these questions decided") if routes[1:] else _("This question decided")
        parts += [f"<h4>{heading}</h4>"] if routes else []
        parts += [diagram(tree, code, route[-1:]) + "<br>" for route in routes or [[]]]
        if routes and len(routes[0]) > 1:
            text = _("The shortest way to step {number}").format(number=routes[0][-1][0].number)
            parts += [f"<h4>{escape(text)}</h4>", diagram(tree, code, routes[0])]
        self.page = named(QTextBrowser(openLinks=False), _("Decision tree"))
        self.page.setHtml("".join(parts))
        self.setLayout(vbox(self.page, dialogs.only_close(self)))
        self.resize(780, 620)
