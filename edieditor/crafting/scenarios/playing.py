"""Makes the messages of one task, each with the CONTRL or APERAK that it is owed."""

import random
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from edieditor.clearing import aperak, contrl
from edieditor.clearing.as_received import syntax_errors
from edieditor.clearing.original import sendable
from edieditor.crafting import new
from edieditor.crafting.replies import offers, writing
from edieditor.crafting.scenarios import catalogue, faults, planning
from edieditor.crafting.scenarios.catalogue import Scenario, ScenarioStep
from edieditor.crafting.scenarios.planning import Task
from edieditor.crafting.world import days
from edieditor.crafting.world.model import Household, World
from edieditor.document.document import Document
from edieditor.guides.decision_trees import THIRD_PARTYS_ANSWER
from edieditor.guides.model import Field, Help, in_language
from edieditor.library import answer_tables
from edieditor.library.library import Library
from edieditor.meaning.answers import APERAK, CONTRL
from edieditor.meaning.processes import description
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.partners import GAS
from edieditor.rules.fault import ERROR, WARNING

_OF_THE_HOUSEHOLD = {field.name for field in fields(Household)}
_TO_ACKNOWLEDGE = timedelta(minutes=2)
_REMARKS, _REMARK_LENGTH = ("FTX+ACB", "FTX+ABO", "FTX+AAP"), 512


class File(NamedTuple):
    name: str
    location: str
    """Empty if it is for all."""
    step: str
    use_case: str
    """Or `CONTRL`, or `APERAK`."""
    sender: str
    recipient: str
    time: datetime
    data: bytes


class Expected(NamedTuple):
    """A planted fault, and the answer that it should earn."""

    file: str
    location: str
    fault: str
    segment: str
    right: date | Decimal
    planted: date | Decimal
    use_case: str
    code: str
    tree: str
    position: str


class Played(NamedTuple):
    files: list[File]
    expected: list[Expected]
    findings: dict[str, str]
    """The errors and warnings that the user's values cause: by their text, the first place."""
    has_errors: bool


def play(task: Task, library: Library) -> Played:
    return _Play(task, library).run()


def _course(scenario: Scenario, task: Task) -> Iterator[tuple[ScenarioStep, ScenarioStep]]:
    """Each step that happens: as the scenario lists it, and as it turns out."""
    steps = [step for step in scenario.steps if step.described.only_if != description.IF_OBJECTED]
    if not task.rejection:
        yield from ((step, step) for step in steps)
        return
    rejecting = scenario.rejection(task.rejection).step
    request = scenario.request_of(rejecting)
    assert request is not None
    if refusal := rejecting.passes_on.get(task.rejection.partition(":")[0]):
        *before, refusing = steps[: steps.index(rejecting)]
        yield from ((step, step) for step in before)
        yield refusing, replace(refusing, use_case="", code=refusal)
    else:
        yield from ((step, step) for step in steps[: steps.index(request) + 1])
    position = scenario.faults[task.fault].position if task.fault else ""
    rejection = replace(rejecting, use_case="", code=task.rejection, position=position, without=())
    yield rejecting, rejection
    for step in scenario.steps:
        if step not in steps and scenario.request_of(step) is rejecting:
            yield step, step


class _Play:
    def __init__(self, task: Task, library: Library) -> None:
        self._task, self._order, self._library = task, task.order, library
        self._scenario = catalogue.named(task.order.scenario)
        self._made: dict[ScenarioStep, Transaction] = {}
        self._files: list[File] = []
        self._count = 0
        self._title: Help = {}

    def run(self) -> Played:
        task, scenario = self._task, self._scenario
        course = list(_course(scenario, task))
        now = days.in_german_time(self._order.now)
        times = planning.times((step for _listed, step in course), now, task.values)
        fault = scenario.faults.get(task.fault)
        expected, findings, planted = [], dict[str, str](), None
        for (listed, step), seconds in zip(course, times, strict=True):
            if step.is_shared != task.is_shared:
                continue
            moment = datetime.fromtimestamp(seconds, now.tzinfo)
            document = self._message(listed, step, moment)
            change = None
            if fault and step.use_case == fault.use_case:
                change = faults.KINDS[task.fault].plant(document, scenario, task.values)
            self._made[listed] = made = next(transactions_in(document.analysis))
            name = self._keep(document, step, made.use_case, moment)
            found = [f for f in document.analysis.findings() if f.severity in (ERROR, WARNING)]
            has_errors = any(finding.severity == ERROR for finding in found)
            self._acknowledge(document, step, moment, has_errors)
            for finding in found:
                findings.setdefault(finding.fault.message, f"{name}: {finding}")
            if has_errors:
                # Its recipient would not process it, so the process ends here.
                return Played(self._files, [], findings, has_errors=True)
            if change and self._is_kept(step.sender):
                planted = name, task.label, task.fault, *change
            elif planted and step.code == task.rejection:
                code, _colon, tree = step.code.partition(":")
                expected.append(Expected(*planted, made.use_case, code, tree, step.position))
        return Played(self._files, expected, findings, has_errors=False)

    def _world(self, step: ScenarioStep, request: Transaction | None) -> World:
        task = self._task
        values = {name: value for name, value in task.values.items() if name in _OF_THE_HOUSEHOLD}
        values |= {name: task.values.get(source) for name, source in step.values.items()}
        if request:
            values |= {"request": request.id, "request_date": request.message.stated_day}
        return World(self._order.seed, task.number, values, task.parties)

    def _message(self, listed: ScenarioStep, step: ScenarioStep, now: datetime) -> Document:
        earlier = self._scenario.request_of(listed)
        request = self._made[earlier] if earlier else None
        is_information = step.described.kind == description.INFORMATION
        if request and step.described.after and not is_information:
            return self._reply(request, step, now)
        guide = new.guide_for(self._library, step.use_case, now)
        order = new.Request(
            guide,
            step.use_case,
            self._task.parties[step.sender],
            self._task.parties[step.recipient],
            is_test=self._order.is_test,
            fixed=_code_fields(request, step) if request and step.code else {},
            world=self._world(step, request),
            now=now,
        )
        return new.make(self._library, order)

    def _reply(self, request: Transaction, step: ScenarioStep, now: datetime) -> Document:
        """In the version that is in force when it is sent."""
        offer = offers.chosen(request, step.use_case, step.code)
        offer = offer._replace(guide=new.guide_for(self._library, offer.use_case, now))
        world = self._world(step, None)
        decision = writing.Decision(request, offer, step.code, step.position, world=world, now=now)
        document = writing.write_one(decision)
        _give_reasons(document, step)
        _leave_out(document, step)
        return document

    def _acknowledge(
        self, document: Document, step: ScenarioStep, sent: datetime, has_errors: bool
    ) -> None:
        """Gas is owed a CONTRL, and an APERAK for an error. Electricity is owed one of the two."""
        analysis = document.analysis
        if has_errors and syntax_errors(analysis):
            kinds = [CONTRL]
        elif self._scenario.sector == GAS:
            kinds = [CONTRL, APERAK] if has_errors else [CONTRL]
        else:
            kinds = [APERAK]
        now = days.in_german_time(sent.astimezone(UTC) + _TO_ACKNOWLEDGE)
        for kind in kinds:
            if not self._is_kept(step.recipient):
                self._count += 1
                continue
            origin = kind.encode() + document.to_bytes()
            chance = None if self._order.seed is None else random.Random(origin)
            version = "".join(self._library.in_force(kind, now.date())[:1])
            write = contrl.write if kind == CONTRL else aperak.write
            self._keep(write(analysis, version, now=now, chance=chance), step, kind, now)

    def _is_kept(self, sender: str) -> bool:
        return self._order.only in ("", sender)

    def _keep(self, document: Document, step: ScenarioStep, use_case: str, time: datetime) -> str:
        """Returns the file's name. Files that are not kept use up their numbers too."""
        task, sender, recipient = self._task, step.sender, step.recipient
        if use_case in (CONTRL, APERAK):
            sender, recipient = recipient, sender
        else:
            self._title = _title(step, use_case)
        self._count += 1
        slug = catalogue.plain(self._title["de"])
        name = f"{task.label}_{self._count:02}_{use_case}_{slug}_{sender}-{recipient}.txt"
        if self._is_kept(sender):
            location, title = "" if task.is_shared else task.label, in_language(self._title)
            data = document.to_bytes()
            self._files.append(File(name, location, title, use_case, sender, recipient, time, data))
        return name


def _give_reasons(reply: Document, step: ScenarioStep) -> None:
    """A remark says what the code means, and a refusal that is passed on has its own code."""
    code, _colon, tree = step.code.partition(":")
    text, passed_on = reply.source.text(), f"STS+{THIRD_PARTYS_ANSWER}"
    remark = next((segment for segment in _REMARKS if segment in text), "")
    if remark and (answer := answer_tables.codes(tree, "de").get(code)):
        faults.put(reply, remark, "4440", sendable(answer.meaning, _REMARK_LENGTH))
    if code in step.passes_on and passed_on in text:
        refusal, refusing_tree = step.passes_on[code].split(":")
        faults.put(reply, passed_on, "9013", refusal)
        faults.put(reply, passed_on, "1131", refusing_tree)


def _leave_out(reply: Document, step: ScenarioStep) -> None:
    if step.without:
        with reply.edit(""):
            for index in reversed(range(len(reply.source))):
                if reply.source.is_segment(index) and reply.source.tag(index) in step.without:
                    reply.splice(index, index + 1, "")


def _title(step: ScenarioStep, use_case: str) -> Help:
    """A rejection may be another step of the process than the confirmation."""
    described = (step.described, *step.described.process.steps)
    return step.name or next(one.name for one in described if use_case in one.use_cases)


def _code_fields(request: Transaction, step: ScenarioStep) -> dict[Field, str]:
    """For a message that tells a third party how a request was answered."""
    code, _colon, tree = step.code.partition(":")
    choice = offers.code_choice(request, offers.chosen(request, step.use_case, step.code), tree)
    assert choice is not None and choice.tree_field is not None
    return {choice.code_field: code, choice.tree_field: tree}
