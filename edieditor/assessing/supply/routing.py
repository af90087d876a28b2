"""The steps that only ask what the message says. Its codes are those of UTILMD MIG Strom, STS+7."""

from collections.abc import Container
from functools import partial

from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import NO, YES, StepAnswer, Value, cannot_tell
from edieditor.assessing.reading import needed
from edieditor.assessing.supply.request import NO_DATE, AssessedSupply, Supply
from edieditor.guides.families import Selector
from edieditor.i18n import N_

MOVE, SHUTDOWN, SERIES_TYPE_CHANGED = "E01", "Z33", "ZT0"
MOVING_OUT = (MOVE, SHUTDOWN)
WHOLE_LOCATION, EXISTING_TRANCHE, NEW_TRANCHE = "ZW0", "ZW1", "ZW2"

_CONSUMING = ("ZW4", "ZW6", "ZW7", "ZAP")
_GENERATING = (WHOLE_LOCATION, EXISTING_TRANCHE, NEW_TRANCHE, "ZW3", "ZW5")
_IS_CONSUMING_BY_USE_CASE = {"55001": True, "55600": True, "55077": False, "55601": False}
_PRODUCT_PROPERTY = Selector("CAV", ("ZH9",))
_IN_NEW_INSTALLATION = ("9991000002933", "9991000003212")
_NO_REASON = N_("The message does not give its reason in full.")


def _has_reason(codes: Container[str], supply: Supply) -> StepAnswer:
    if not supply.reason:
        return cannot_tell(_NO_REASON)
    return StepAnswer(supply.reason in codes, (supply.reason_value(),))


def _has_supplement(code: str, supply: Supply) -> StepAnswer:
    if not supply.supplement:
        return cannot_tell(_NO_REASON)
    place = supply.status_place._replace(element=4)
    return StepAnswer(supply.supplement == code, (Value(N_("reason"), supply.supplement, place),))


answers("takes-whole-location")(partial(_has_supplement, WHOLE_LOCATION))
answers("takes-existing-tranche")(partial(_has_supplement, EXISTING_TRANCHE))
answers("forms-tranche")(partial(_has_supplement, NEW_TRANCHE))
answers("is-tranche")(partial(_has_supplement, "ZW5"))
answers("contract-was-lifted")(partial(_has_reason, ["ZH2"]))
answers("ends-default-supply")(partial(_has_reason, ["Z41"]))
answers("customer-moves-out")(partial(_has_reason, MOVING_OUT))
answers("is-move")(partial(_has_reason, [MOVE]))
answers("is-shut-down")(partial(_has_reason, [SHUTDOWN]))
answers("series-type-changed")(partial(_has_reason, [SERIES_TYPE_CHANGED]))


def is_consuming(supply: Supply) -> bool | None:
    if supply.record.use_case in _IS_CONSUMING_BY_USE_CASE:
        return _IS_CONSUMING_BY_USE_CASE[supply.record.use_case]
    is_known = supply.supplement in (*_CONSUMING, *_GENERATING)
    return supply.supplement in _CONSUMING if is_known else None


@answers("is-consuming")
def _is_consuming(supply: Supply) -> StepAnswer:
    return StepAnswer(needed(is_consuming(supply), _NO_REASON))


@answers("is-dormant")
def _is_dormant(supply: Supply) -> StepAnswer:
    return StepAnswer(supply.supplement == "ZAP")


@answers("forms-installation")
def _forms_installation(supply: AssessedSupply) -> StepAnswer:
    found = supply.request.transaction.body.find(_PRODUCT_PROPERTY)
    return StepAnswer(any(segment.value(1, 4) in _IN_NEW_INSTALLATION for _at, segment in found))


@answers("names-fixed-day")
def _names_fixed_day(supply: Supply) -> StepAnswer:
    if supply.fixed_end:
        return YES
    return NO if supply.earliest_end else cannot_tell(NO_DATE)
