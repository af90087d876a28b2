"""With an empty data folder, a code has its name wherever it is shown."""

import io

import openpyxl
import pytest

from edieditor.locations import resource
from tests.support.samples import changed

INVOICE = resource("examples/current/INVOIC-2.8e-Netznutzungsrechnung.edi")
REJECTION = resource("examples/current/UTILMD-S2.2-Ablehnung.edi")
OUTPUTS = [
    ("show",),
    ("summary",),
    ("summary", "--json"),
    *(("export", "--as", form, "-o", "-") for form in ("html", "json", "csv", "xlsx")),
]


def text_of(data):
    if not data.startswith(b"PK"):
        return data.decode()
    book = openpyxl.load_workbook(io.BytesIO(data))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


@pytest.mark.parametrize("command", OUTPUTS, ids=" ".join)
@pytest.mark.parametrize(
    ("path", "code", "name"),
    [(INVOICE, "1-02-0-002", "Energy price"), (REJECTION, "A07", "Required notice was not given")],
    ids=["article", "answer"],
)
def test_the_name_stands_beside_the_code(cli, command, path, code, name):
    text = text_of(cli(command[0], path, *command[1:])[1])
    assert code in text and name in text


@pytest.mark.parametrize("path", [INVOICE, REJECTION], ids=["article", "answer"])
def test_a_report_says_whose_words_the_names_are(cli, path):
    assert "s summary of" in cli("export", path, "--as", "html", "-o", "-")[1].decode()


def test_names_follow_the_released_columns_of_a_table(cli):
    head = cli("export", REJECTION, "--as", "csv", "-o", "-")[1].decode().splitlines()[0]
    assert ";Message;Document;Location;Status der Antwort: Anlass (name);" in head


def test_a_rejection_shows_the_reason_that_it_passes_on(cli, tmp_path):
    text = changed(
        REJECTION.read_text("latin-1"), "A07:E_0622'", "A50:E_0623'\nSTS+Z35++A35:E_0624'"
    )
    (tmp_path / "a.edi").write_text(text, "latin-1")
    lines = cli("summary", tmp_path / "a.edi")[1].decode().splitlines()
    [line] = [line for line in lines if "Third party's reason" in line]
    assert "bound by contract" in line and "A35 of E_0624" in line
