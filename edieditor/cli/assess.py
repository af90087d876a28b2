"""`assess`: requests against the steps of their decision trees."""

import argparse
from collections.abc import Iterator

from edieditor.assessing.results import Assessment, StepResult
from edieditor.assessing.runs import AssessedFile, FolderRun, titles
from edieditor.cli.judging import fix_as_json, value_as_json
from edieditor.cli.output import FAILED, FOUND, OK, complain, nothing_found, print_json, write
from edieditor.cli.parsing import Commands, require_one_form
from edieditor.i18n import _, counted, printable
from edieditor.tables import writing

_SHOWN_COLUMNS = (0, 1, 3, 4, 5, 6)
"""Of the table of objections, on the console."""


def register(commands: Commands) -> None:
    text = _("answer the steps of each request's decision tree from the files")
    parser = commands.add_parser("assess", help=text)
    parser.add_paths()
    parser.add_other_files(
        _("more files or folders to look in, such as those with the price lists")
    )
    parser.add_json_or_table(_("write the table of objections"))
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    require_one_form(arguments)
    assessing = FolderRun(arguments.paths, arguments.others, arguments.library)
    found = list(assessing)
    if not found:
        raise nothing_found(arguments.paths[0], assessing.problems)
    complain(*assessing.problems)
    if arguments.json:
        _print_json(assessing, found)
    elif arguments.form:
        rows = [titles(), *(row for file in found for row in assessing.objection_rows(file))]
        write(arguments, writing.as_file(arguments.form, [(_("Objections"), rows)]))
    else:
        print(*_lines(assessing, found), sep="\n")
    has_objection = any(one.objections for file in found for one in file.assessments)
    return FAILED if assessing.problems else FOUND if has_objection else OK


# As JSON


def _result_as_json(assessing: FolderRun, result: StepResult) -> dict[str, object]:
    return {
        "step": result.step.number,
        "list": result.step.tree,
        "position": result.position or None,
        "segment": result.place.segment,
        "text": result.text,
        "evidence": list(dict.fromkeys(map(assessing.name_of, result.files))),
        "values": [value_as_json(value, assessing.name_of) for value in result.evidence],
        "fix": fix_as_json(result.fix),
    }


def _assessment_as_json(assessing: FolderRun, assessment: Assessment) -> dict[str, object]:
    objections, open_steps = assessment.objections, assessment.open_steps
    return {
        "id": assessment.id,
        "list": objections[0].step.tree if objections else assessment.trees[0],
        "open_steps": [result.step.number for result in open_steps],
        "objections": [
            {
                "code": objection.code,
                **_result_as_json(assessing, objection),
                "open_before": [r.step.number for r in assessment.open_before(objection)],
            }
            for objection in objections
        ],
        "open": [
            {
                "step": r.step.number,
                "list": r.step.tree,
                "question": r.step.text,
                "reason": r.reason,
            }
            | ({"fix": fix_as_json(r.fix)} if r.fix else {})
            for r in open_steps
        ],
    }


def _print_json(assessing: FolderRun, found: list[AssessedFile]) -> None:
    unknown: dict[str, object] = {"list": None, "open_steps": [], "objections": [], "open": []}
    files, skipped = [], []
    for one in found:
        path = assessing.name_of(one.file)
        if not (one.assessments or one.is_named):
            skipped.append(path)
            continue
        transactions = [_assessment_as_json(assessing, a) for a in one.assessments]
        transactions += [{"id": number, **unknown} for number in one.without_steps]
        part = one.file.label if one.file.is_zipped else one.file.part_name
        files.append(
            {"path": path, **({"part": part} if part else {}), "transactions": transactions}
        )
    print_json({"files": files, "skipped": list(dict.fromkeys(skipped))})


# As text


def _step_lines(assessing: FolderRun, result: StepResult) -> Iterator[str]:
    label_width = max((len(value.label) for value in result.evidence), default=0)
    text_width = max((len(value.text) for value in result.evidence), default=0)
    for value in result.evidence:
        where = [value.source] if value.source else []
        if value.place:
            where += [assessing.label_of(value.place.file)] if value.place.file else []
            where.append(_("segment {number}").format(number=value.place.segment))
        cells = value.label.ljust(label_width), value.text.ljust(text_width), ", ".join(where)
        yield "      " + "  ".join(cells).rstrip()
    if result.fix:
        yield f"      {result.fix.label}"


def _in_detail(assessing: FolderRun, assessment: Assessment) -> Iterator[str]:
    for objection in assessment.objections:
        step = objection.step
        part = printable(objection.part)
        part = _("Position {number}").format(number=part) if objection.position else part
        code = _("{code} of {tree}, step {step}").format(
            code=objection.code, tree=step.tree, step=step.number
        )
        yield f"  {part}{': ' if part else ''}{objection.meaning} ({code})"
        yield from _step_lines(assessing, objection)
        if earlier := assessment.open_before(objection):
            text = _("An open step might have given another code first: {steps}")
            yield "      " + text.format(steps=", ".join(r.step.number for r in earlier))
    if not assessment.objections:
        yield "  " + _("No objection in the steps that the files answer.")
    by_reason: dict[str, list[StepResult]] = {}
    for result in assessment.open_steps:
        by_reason.setdefault(result.reason, []).append(result)
    for reason, results in by_reason.items():
        yield "  " + _("Open: {reason}").format(reason=reason)
        for result in results:
            yield f"    {result.step.number:>3}  {result.step.text}"
            if result.fix or len(result.evidence) > 1:
                yield from _step_lines(assessing, result)


def _table(assessing: FolderRun, found: list[AssessedFile]) -> Iterator[str]:
    rows = [row for file in found for row in assessing.objection_rows(file)]
    cells = [[printable(str(row[at]), 500) for at in _SHOWN_COLUMNS] for row in (titles(), *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells if rows else ():
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def _lines(assessing: FolderRun, found: list[AssessedFile]) -> Iterator[str]:
    """A file that is named gets all its steps, and a folder a table."""
    for file in (one for one in found if one.is_named):
        label = assessing.label_of(file.file)
        for assessment in file.assessments:
            yield f"{label}: {printable(assessment.id)} · {', '.join(assessment.trees)}"
            yield from _in_detail(assessing, assessment)
        for number in file.without_steps:
            text = _("No steps are known for this kind of transaction.")
            yield f"{label}: {printable(number)} · {text}"
    yield from _table(assessing, [one for one in found if not one.is_named])
    assessments = [assessment for file in found for assessment in file.assessments]
    yield _("Assessed: {count} · with objections: {objected} · no steps known: {others}").format(
        count=counted(len(assessments)),
        objected=counted(sum(bool(assessment.objections) for assessment in assessments)),
        others=counted(sum(len(file.without_steps) for file in found)),
    )
