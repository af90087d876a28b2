"""An entry of a guide as a page of the reference, in HTML with all its text escaped."""

from html import escape

from edieditor.document.views.form import status_in_words
from edieditor.guides.model import Element, Entry, Field, SegmentSpec, in_language
from edieditor.i18n import _, counted
from edieditor.ui.widgets import theme


def searchable(entry: Entry) -> str:
    words = [entry.tag, entry.name, in_language(entry.help)]
    for field in entry.fields if isinstance(entry, SegmentSpec) else ():
        words += [field.id, field.name, *(f"{code} {name}" for code, name in field.codes.items())]
    return " ".join(words).casefold()


def _text(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _muted(text: str) -> str:
    return f"<span style='color: {theme.colour('muted').name()}'>{_text(text)}</span>"


def page(entry: Entry) -> str:
    facts = [
        status_in_words(entry.status),
        f"max. {counted(entry.max)}",
        _("Level") + f" {entry.level}",
        " › ".join(group.tag for group in entry.path[:-1]),
    ]
    parts = [
        f"<h3>{_text(f'{entry.tag} {entry.name}')}</h3>",
        f"<p>{_muted(' · '.join(filter(None, facts)))}</p>",
    ]
    if entry.doubtful:
        parts.append(f"<p><i>{_text(_doubt())}</i></p>")
    if isinstance(entry, SegmentSpec):
        rows = "".join(map(_element, entry.elements))
        parts.append(f"<table cellpadding='3' width='100%'>{rows}</table>")
    parts.append(f"<p>{_text(in_language(entry.help))}</p>")
    examples = entry.examples if isinstance(entry, SegmentSpec) else ()
    return "".join(parts) + "".join(f"<p><code>{_text(example)}</code></p>" for example in examples)


def _doubt() -> str:
    return _("This part of the guide was not read with certainty.")


def _element(element: Element) -> str:
    head = _row(f"<b>{_text(element.id)}</b>", element.status, "", f"<b>{_text(element.name)}</b>")
    return (head if element.is_composite else "") + "".join(map(_field, element.fields))


def _field(field: Field) -> str:
    lines = [_muted(field.name) if field.status == "N" else _text(field.name)]
    lines += [f"<b>{_text(code)}</b> {_text(name)}" for code, name in field.codes.items()]
    remarks = in_language(field.help), _doubt() if field.doubtful else ""
    lines += [_muted(text) for text in remarks if text]
    indent = "&nbsp;" * 3 if field.component else ""
    return _row(indent + _text(field.id), field.status, str(field.format or ""), "<br>".join(lines))


def _row(identifier: str, status: str, form: str, description: str) -> str:
    narrow = "".join(
        f"<td style='white-space: nowrap'>{cell}</td>" for cell in (identifier, status, form)
    )
    return f"<tr>{narrow}<td width='100%'>{description}</td></tr>"
