"""Renders the corpus' Word AHBs with LibreOffice, and compares each PDF with its Word file.

An argument names a folder that keeps the PDFs, since rendering UTILMD takes minutes. The fonts
have to be as wide as Calibri and Arial: Carlito and Liberation are.
"""

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from time import perf_counter

from tests.support import ahb_rows

CORPUS = Path(os.environ.get("EDIEDITOR_CORPUS", Path(__file__).resolve().parents[2] / "shared"))


_FIELD_AFTER_BREAK = re.compile(
    rb"(</w:sectPr></w:pPr></w:p>)(?=<w:p\b(?:(?!</w:p>|<w:t[ >]).)*INCLUDETEXT)"
)


def render(source, folder):
    """LibreOffice 7.4 prints a landscape section upright if it begins with a field.

    Columns then fall off the page, and are not in the PDF. A blank line before the field helps.
    """
    blank = rb'\1<w:p><w:r><w:t xml:space="preserve"> </w:t></w:r></w:p>'
    with tempfile.TemporaryDirectory() as spare, zipfile.ZipFile(source) as original:
        with zipfile.ZipFile(copy := Path(spare, source.name), "w") as written:
            for name in original.namelist():
                written.writestr(name, _FIELD_AFTER_BREAK.sub(blank, original.read(name)))
        command = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, copy]
        subprocess.run(command, check=True, capture_output=True)


def compare(source, folder):
    rendered = folder / f"{source.stem}.pdf"
    if not rendered.exists():
        render(source, folder)
    word, start = ahb_rows.from_word(source.read_bytes()), perf_counter()
    pdf = ahb_rows.from_pdf(rendered.read_bytes())
    seconds, (same, rows) = perf_counter() - start, ahb_rows.agreement(word, pdf)
    print(f"{source.stem}: {same} of {rows} rows ({same / rows:.2%}) in {seconds:.1f} s")
    if lacking := sorted(key for _kind, key in word.keys() - pdf.keys()):
        same, rows = ahb_rows.agreement({key: word[key] for key in word if key in pdf}, pdf)
        print(f"  not read: {', '.join(lacking)}; of the others {same / rows:.2%}")


def main():
    with tempfile.TemporaryDirectory() as spare:
        for source in sorted((CORPUS / "bdew/ahb").glob("*.docx")):
            compare(source, Path([*sys.argv[1:], spare][0]))


if __name__ == "__main__":
    main()
