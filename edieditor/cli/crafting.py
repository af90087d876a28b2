"""`new`, `reply`, `testcopy`, `anonymize`, `mutate` and `fill`."""

import argparse
from collections.abc import Set
from pathlib import Path

from edieditor.cli import proposing
from edieditor.cli.output import (
    FAILED,
    FOUND,
    OK,
    is_folder,
    known_guide,
    note,
    opened,
    output_folder,
    write_document,
    write_message,
)
from edieditor.cli.parsing import Commands, Parser
from edieditor.crafting import batches, copies, new, templates
from edieditor.crafting.replies import offers
from edieditor.crafting.replies.writing import Decision
from edieditor.crafting.series import FileSeries
from edieditor.crafting.shifting import Span
from edieditor.crafting.world import names
from edieditor.crafting.world.model import World
from edieditor.document.document import Document
from edieditor.document.files import enclosed
from edieditor.document.views.wording import severity_name
from edieditor.errors import EdiEditorError
from edieditor.guides.use_cases import naming_segments
from edieditor.i18n import _, counted, printable, quoted
from edieditor.meaning import outcomes
from edieditor.meaning.transactions import transactions_in
from edieditor.rules.fault import ERROR, WARNING
from edieditor.tables import reading
from edieditor.tables.value_column import first_value_column


def register(commands: Commands) -> None:
    parser = commands.add_parser("new", help=_("write a valid message with sample values"))
    parser.add_argument(
        "type", metavar="TYPE", help=_("a message type, or only a Prüfidentifikator")
    )
    # With nargs="?", an option between TYPE and VERSION would be refused.
    version_help = _("the version of the message type")
    parser.add_argument("version", metavar="[VERSION]", help=version_help).required = False
    parser.add_argument("--use-case", metavar="ID", default="")
    parser.add_argument("--full", action="store_true", help=_("Fill the optional parts too"))
    parser.add_argument("--test", action="store_true", help=_("Set the test flag"))
    _add_parties(parser)
    parser.add_argument(
        "--month", metavar="YYYY-MM", help=_("the period of meter values or of an invoice")
    )
    parser.add_argument(
        "--values", metavar="TABLE", type=Path, help=_("a column with the values of a load profile")
    )
    _add_values(parser)
    parser.add_output()
    parser.set_defaults(run=run_new)

    parser = commands.add_parser(
        "reply", help=_("write the confirmation, rejection or cancellation of a request")
    )
    parser.add_file()
    parser.add_argument("--guide", metavar="VERSION", help=_("the version of the reply"))
    parser.add_argument("--use-case", metavar="ID", default="")
    parser.add_argument("--answer", metavar="CODE", default="", help=_("Answer code"))
    parser.add_argument(
        "--transaction",
        metavar="ID[=CODE]",
        action="append",
        help=_("answer only this transaction, perhaps with a code of its own"),
    )
    parser.add_argument(
        "--position", metavar="N", default="", help=_("the invoice position that is refused")
    )
    parser.add_argument("--text", default="", help=_("a remark on the answer code"))
    _add_values(parser)
    proposing.add_options(parser)
    parser.add_output()
    parser.set_defaults(run=run_reply)

    parser = commands.add_parser("testcopy", help=_("turn a file into one for a test"))
    parser.add_file()
    _add_parties(parser)
    parser.add_argument(
        "--shift",
        metavar="SPAN",
        default="0",
        help=_("move all dates, as in 14d, 2w, 1y or --shift=-3m"),
    )
    parser.add_argument(
        "--message", metavar="N", type=int, action="append", help=_("keep only the Nth message")
    )
    parser.add_argument(
        "--transaction", metavar="ID", action="append", help=_("keep only this transaction")
    )
    parser.add_output()
    parser.set_defaults(run=run_copy)

    parser = commands.add_parser("anonymize", help=_("replace personal data"))
    parser.add_paths()
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument("-o", "--output", metavar="OUT", help=_("a file, or for several a folder"))
    target.add_argument("--dry-run", action="store_true", help=_("only show what would change"))
    parser.set_defaults(run=run_anonymize)

    parser = commands.add_parser("mutate", help=_("write files with exactly one fault each"))
    parser.add_file()
    parser.add_output(_("the folder to write to"), "FOLDER")
    parser.set_defaults(run=run_mutate)

    parser = commands.add_parser("fill", help=_("fill the placeholders of a template"))
    parser.add_file()
    parser.add_argument(
        "--table", metavar="TABLE", type=Path, help=_("one file for each row, into the folder OUT")
    )
    parser.add_output()
    parser.set_defaults(run=run_fill)


def _add_parties(parser: Parser) -> None:
    parser.add_argument("--sender", metavar="MP-ID", default="", help=_("the sender"))
    parser.add_argument("--recipient", metavar="MP-ID", default="", help=_("the recipient"))


def _add_values(parser: Parser) -> None:
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        action="append",
        help=_("a value of your own.") + " " + names.known_names(names.NAMES),
    )
    seed_text = _("another made-up location; the same seed and time give the same bytes")
    parser.add_seed_and_time(seed_text, _("the time of the message"))


def given_values(arguments: argparse.Namespace) -> dict[str, str]:
    values = {}
    for text in arguments.set or ():
        name, is_split, value = text.partition("=")
        if not is_split:
            refusal = _("{value} is not of the form NAME=VALUE.").format(value=quoted(text))
            raise EdiEditorError(f"{refusal} {names.known_names(names.NAMES)}")
        values[name] = value
    return values


def _finish(arguments: argparse.Namespace, document: Document) -> int:
    write_document(arguments, document)
    findings = document.analysis.findings()
    errors = [finding for finding in findings if finding.severity == ERROR]
    for finding in errors:
        note(_("Still to fill in: {finding}").format(finding=finding))
    for finding in findings:
        if finding.severity == WARNING:
            note(f"{severity_name(WARNING)}: {finding}")
    for transaction in transactions_in(document.analysis):
        for given in outcomes.reasons(transaction):
            index = transaction.message.start + given.at
            if (index, given.place) in document.invented and given.tree and not given.known:
                text = _(
                    "The answer code {code} is made up. Import BDEW's decision trees, or name one."
                )
                note(text.format(code=given.code))
    for message in document.analysis.messages[:1]:
        if message.checked == "mig" and message.guide and naming_segments(message.guide):
            note(_("No AHB is at hand for this message, so its use case was not checked."))
    return FOUND if errors else OK


def run_new(arguments: argparse.Namespace) -> int:
    library = arguments.library
    use_case, now = arguments.use_case, names.moment(arguments.now)
    if arguments.version:
        guide = known_guide(library, arguments.type, arguments.version)
    elif arguments.type.isdigit() and not use_case:
        use_case = arguments.type
        guide = new.guide_for(library, use_case, now)
    else:
        raise EdiEditorError(_("Name a Prüfidentifikator, or a message type and its version."))
    order = new.Request(
        guide,
        use_case,
        arguments.sender,
        arguments.recipient,
        arguments.full,
        arguments.test,
        values={"month": arguments.month} | given_values(arguments),
        world=World(arguments.seed),
        now=now,
        column=first_value_column(reading.read(arguments.values)) if arguments.values else None,
    )
    return _finish(arguments, new.make(library, order))


def _refuse_unknown(unknown: Set[object]) -> None:
    if unknown:
        text = _("The file has no message or transaction {value}.")
        raise EdiEditorError(text.format(value=quoted(min(map(str, unknown)))))


def run_reply(arguments: argparse.Namespace) -> int:
    document = opened(arguments.file, arguments.library)
    found = list(transactions_in(document.analysis))
    codes = {text.partition("=")[0]: text.partition("=")[2] for text in arguments.transaction or ()}
    _refuse_unknown(codes.keys() - {request.id for request in found})
    if codes:
        found = [request for request in found if request.id in codes]
    elif found and found[0].family.ordering:
        found = found[:1]  # Programs rely on getting one message for these.
    decisions = []
    setting = given_values(arguments), World(arguments.seed), names.moment(arguments.now)
    for request in found:
        code = codes.get(request.id) or arguments.answer
        offer = offers.chosen(request, arguments.use_case, code, arguments.guide or "")
        decisions.append(
            Decision(request, offer, code, arguments.position, arguments.text, *setting)
        )
    made = proposing.written(arguments, document, decisions)
    if not made:
        raise EdiEditorError(_("The file has no message."))
    if len(made) > 1 and not is_folder(arguments.output):
        text = _("The replies need {count} files, so OUT has to be a folder that exists.")
        raise EdiEditorError(text.format(count=len(made)))
    return max(_finish(arguments, reply) for reply in made)


def run_copy(arguments: argparse.Namespace) -> int:
    document, span = opened(arguments.file, arguments.library), Span.parse(arguments.shift)
    if span is None:
        text = _("{value} is no span such as 14d, 2w, -3m or 1y.")
        raise EdiEditorError(text.format(value=quoted(arguments.shift)))
    parts = list(copies.parts(document.analysis))
    numbers, ids = set(arguments.message or ()), set(arguments.transaction or ())
    _refuse_unknown((numbers - {p.message for p in parts}) | (ids - {p.transaction for p in parts}))
    whole = numbers or (set() if ids else {part.message for part in parts})
    touched = {part.message for part in parts if part.transaction in ids}
    dropped = [
        p
        for p in parts
        if p.message not in whole
        and (p.message not in touched or p.transaction not in (None, *ids))
    ]
    options = copies.CopyOptions(arguments.sender, arguments.recipient, span, dropped)
    copy = copies.make(document, options)
    write_document(arguments, copy)
    for text in copies.gained(document.analysis, copy.analysis):
        note(text)
    return OK


def run_anonymize(arguments: argparse.Namespace) -> int:
    library, paths = arguments.library, arguments.paths
    is_single = len(paths) == 1 and not paths[0].is_dir() and len(enclosed(paths[0]) or ()) < 2
    if is_single and enclosed(paths[0]) is None:
        try:
            document = opened(paths[0], library)
        except EdiEditorError as error:
            raise EdiEditorError(f"{error} " + _("It is not anonymised.")) from error
        run = batches.anonymised([paths[0].name], document)
    else:
        run = batches.anonymised_paths(paths, library)
    left = run.left_with_names
    if arguments.dry_run:
        for (label, old, made), times in run.changes.items():
            print(f"{printable(label)}: {quoted(old)} → {quoted(made)} ({counted(times)}×)")
    elif is_single and not is_folder(arguments.output):
        write_message(arguments, run.files[0][1])
        left = list(run.left)
    else:
        list(batches.write_files(run.files, output_folder(arguments)))
    advice = _("Left as it is, please check: {field} {value}")
    for label, text in left:
        note(advice.format(field=printable(label), value=quoted(text)))
    for text in run.notes:
        note(text)
    return FAILED if run.refusals else OK


def run_mutate(arguments: argparse.Namespace) -> int:
    document = opened(arguments.file, arguments.library)
    *_counts, count = batches.write_mutants(document, output_folder(arguments))
    print(_("Files written to {path}: {count}").format(path=arguments.output, count=counted(count)))
    return OK


def run_fill(arguments: argparse.Namespace) -> int:
    library = arguments.library
    document = opened(arguments.file, library)
    if arguments.table is None:
        templates.fill(document, {})
        return _finish(arguments, document)
    folder = output_folder(arguments)
    series = FileSeries(document.source.text(), arguments.table, library)
    list(series.write(folder))
    print(series.summary(folder))
    return FOUND if series.faulty_rows else OK
