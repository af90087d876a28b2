"""A year that is right earns no objection, whichever of its files is missing."""

import json
import os
import shutil
from datetime import timedelta

import pytest

from edieditor.assessing.runs import FolderRun
from tests.assessing import invoice_cases
from tests.assessing.assessed import library
from tests.assessing.metering_cases import ENDED, RIGHT_METERED
from tests.support import billing
from tests.support.billing import Invoice, Line, delivery_note, instalment, month


def objections(folder):
    found = [one for file in FolderRun([folder], [], library()) for one in file.assessments]
    assert found
    return [(one.id, objection.code) for one in found for objection in one.objections]


def year_of_instalments():
    """One instalment is cancelled. The settlement is refused, cancelled and issued anew."""
    advances = [instalment(f"AB-{number}", month(number)) for number in (1, 2, 3)]
    right = Invoice("RE-2", month(1, 3), prepaid=tuple(advances[:2]), basis="LS-2")
    right = right._replace(sent=right.day + timedelta(20))
    lines = right.lines[0], Line(billing.ENERGY_PRICE, 1200)
    first = right._replace(number="RE-1", lines=lines, basis="LS-1", sent=None)
    files = {"prices.edi": billing.price_list(), "data.edi": billing.billing_data()}
    for invoice in (*advances, first, right):
        files |= {
            f"{invoice.number}.edi": invoice.text(),
            f"{invoice.number}-paid.edi": invoice.payment(),
        }
    return files | {
        "ST-3.edi": advances[2].storno("ST-3"),
        "ST-3-paid.edi": advances[2].storno_payment("ST-3"),
        "ST-1.edi": first.storno(),
        "ST-1-paid.edi": first.storno_payment(),
        "LS-1.edi": delivery_note({first.period: 1200}),
        "LS-1-storno.edi": billing.delivery_note_storno(first.day + timedelta(9)),
        "LS-2.edi": delivery_note({first.period: 1000}, "LS-2", sent=first.day + timedelta(10)),
    }


YEARS = pytest.mark.parametrize("files", [billing.year, year_of_instalments])


@YEARS
def test_the_files_pass_the_check_and_earn_no_objection(cli, tmp_path, files):
    folder = billing.write(tmp_path / "year", files())
    status, printed, _errors = cli("check", folder, "--json")
    counts = [file["counts"] for file in json.loads(printed)["files"]]
    assert (status, sum(count["warning"] for count in counts)) == (0, 0)
    assert objections(folder) == []


@YEARS
def test_no_objection_arises_when_any_one_file_is_taken_away(tmp_path, files):
    texts = files()
    folder = billing.write(tmp_path / "year", texts)
    # The months before the Storno are alike, and so are those after it.
    alike = () if os.environ.get("EDIEDITOR_EVERY") else ("02", "03", "04", "05", "08", "09", "10")
    for name in (name for name in texts if name[-6:-4] not in alike):
        (folder / name).rename(tmp_path / name)
        assert objections(folder) == [], name
        (tmp_path / name).rename(folder / name)


def test_files_that_lie_in_the_folder_twice_are_no_second_invoices(tmp_path):
    folder = billing.write(tmp_path / "year" / "in", year_of_instalments())
    shutil.make_archive(folder.parent / "backup", "zip", folder)
    shutil.copytree(folder, folder.parent / "copy")
    assert objections(folder.parent) == []


def test_the_year_leaves_open_only_what_no_file_can_tell(tmp_path):
    folder = billing.write(tmp_path / "year", billing.year())
    [file] = FolderRun([folder / "invoice-11.edi"], [folder], library())
    assert [result.step.number for result in file.assessments[0].open_steps] == [
        *("1", "4", "10", "13", "16", "18", "27", "61", "64", "82"),
        *("415", "595", "480", "485", "490", "535", "525", "940"),
    ]


def test_the_other_builders_pass_the_check(cli, tmp_path):
    cases = invoice_cases
    texts = {*RIGHT_METERED, *ENDED, *cases.APPROVED, *cases.ZONED, *cases.SWITCHED}
    texts |= {cases.YEARLY.rejection(), cases.YEARLY.rejection("A35", 2), cases.SPECIAL.text()}
    folder = billing.write(tmp_path / "all", {f"{n}.edi": text for n, text in enumerate(texts)})
    assert cli("check", folder)[0] == 0
