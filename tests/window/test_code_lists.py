"""Names from the shipped code lists, in the form and its dropdown."""

from tests.code_lists.test_names import INVOICE


def test_an_article_is_found_by_words_in_any_order(clerk):
    clerk.open(INVOICE)
    clerk.select("LIN+2")
    field = next(
        row for row in clerk.editor.form.forms[0].rows.values() if row.state.place == (3, 1)
    )
    assert (field.edit.meaning, "edition 5.6" in field.reading.text()) == (
        "Energy price",
        True,
    )
    clerk.fill(field.state.label, "pump energy extended")
    clerk.press("Return")
    assert "LIN+2++1-02-0-012:Z09'" in clerk.text
    clerk.fill(field.state.label, "1-08-3-05315000")
    clerk.press("Tab")
    assert "LIN+2++1-08-3-05315000:Z09'" in clerk.text
