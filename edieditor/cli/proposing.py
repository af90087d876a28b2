"""The replies that `reply` proposes from the files at hand."""

import argparse
import re
from collections.abc import Iterator

from edieditor.assessing import proposals, verdicts
from edieditor.assessing.assess import assess, requests_in
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.results import Assessment, StepResult
from edieditor.assessing.walk import Given
from edieditor.clearing.archive.lookup import Archive
from edieditor.cli.judging import files_at_hand
from edieditor.cli.output import note
from edieditor.cli.parsing import Parser
from edieditor.crafting.replies import proposed
from edieditor.crafting.replies.writing import Decision
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable, quoted

_STEP = re.compile(
    r"(?:(?P<tree>E_\d+):)?(?P<number>\d+)(?:@(?P<part>[^=]+))?=(?P<answer>yes|no|ja|nein)"
)


def add_options(parser: Parser) -> None:
    parser.add_argument(
        "--propose",
        action="store_true",
        help=_("answer with the codes and positions that the files at hand give"),
    )
    parser.add_other_files()
    parser.add_argument(
        "--step",
        metavar="[TREE:]N[@POSITION]=yes|no",
        action="append",
        default=[],
        help=_("your answer to an open step"),
    )


def _given(texts: list[str], trees: list[str]) -> Given:
    """A step that is named without its tree is one of the first."""
    given = {}
    for text in texts:
        if not (match := _STEP.fullmatch(text)):
            problem = _("{value} is no answer to a step, such as 30=no or E_0406:125@2=yes.")
            raise EdiEditorError(problem.format(value=quoted(text)))
        key = match["tree"] or trees[0], match["number"], match["part"] or ""
        given[key] = match["answer"] in ("yes", "ja")
    return given


def _lines(found: Assessment) -> Iterator[str]:
    def named(result: StepResult) -> str:
        return f"{result.step.tree}:{result.step.number}"

    number = printable(found.id)
    for result in found.objections:
        position = _("Position {number}").format(number=printable(result.position))
        yield f"{number}: {result.code}{f', {position}' if result.position else ''}: {result.text}"
    if asked := [result for result in found.open_steps if result.answer.is_yes is None]:
        yield f"{number}: " + _("These steps are open, and taken as passed. --step answers one.")
        yield from (f"  {named(result)}  {result.step.text}" for result in asked)


def _assessments(
    document: Document, files: FilesAtHand, pieces: set[int], steps: list[str]
) -> dict[int, Assessment]:
    found, unused = {}, set(steps)
    with files.archive.kept_open():
        for request in requests_in(document, files) if pieces else ():
            piece = request.transaction.pieces.start
            plain = assess(request) if piece in pieces else None
            if plain is None:
                continue
            given = _given(steps, plain.trees)
            found[piece] = (assess(request, given) if given else None) or plain
            asked = proposals.questions(found[piece])
            taken = {(r.step.tree, r.step.number, part) for r in asked for part in (r.part, "")}
            unused -= {text for text in steps if _given([text], plain.trees).keys() <= taken}
    for text in sorted(unused):
        note(_("{value} has no effect: no such step is open.").format(value=quoted(text)))
    return found


def written(
    arguments: argparse.Namespace, document: Document, decisions: list[Decision]
) -> list[Document]:
    """It proposes only on request, and never against a code or a use case that was named."""
    library, replies = arguments.library, [proposed.Reply(decision) for decision in decisions]
    undecided = {d.request.pieces.start for d in decisions if not (d.answer or arguments.use_case)}
    if not (arguments.propose or arguments.others or arguments.step):
        alone = _assessments(document, FilesAtHand(Archive(library)), undecided, [])
        for found in (found for found in alone.values() if found.objections):
            hint = _("With --propose the reply rejects it.")
            note(f"{printable(found.id)}: {verdicts.our_objections(found)} {hint}")
        return proposed.write(replies)
    files = files_at_hand(arguments, [arguments.file])
    assessed = _assessments(document, files, undecided, arguments.step)
    for at, decision in enumerate(decisions):
        request = decision.request
        if assessment := assessed.get(request.pieces.start):
            codes = proposals.proposal(assessment)
            codes = [code._replace(remark=arguments.text or code.remark) for code in codes]
            replies[at] = proposed.of_proposal(decision, codes, arguments.guide or "")
            for line in _lines(assessment):
                note(line)
        elif request.pieces.start in undecided:
            text = _("Our check has no rules for {value}, so nothing can be proposed.")
            raise EdiEditorError(text.format(value=quoted(request.id)))
    return proposed.write(replies)
