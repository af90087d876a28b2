"""From which decision tree a request is answered, by `resources/answer-codes/replies.tsv`."""

from edieditor import partners
from edieditor.guides.families import Selector
from edieditor.library import answer_tables
from edieditor.library.answer_tables import Row
from edieditor.meaning.transactions import Transaction


def trees(request: Transaction, answer: str) -> list[str]:
    """The likeliest first. Several where the partners' roles or the process would have to tell."""
    rows = [row for row in _rows(request) if row["answer"] == answer]
    rows = [row for row in rows if _fits_sector(request, row)] or rows
    rows = [row for row in rows if _fits_content(request, row)] or rows
    rows = [row for row in rows if _fits_roles(request, row)] or rows
    return list(dict.fromkeys(tree for row in rows for tree in row["trees"].split()))


def possible_trees(request: Transaction) -> set[str]:
    """Of all its answers, without those that its sector, content or partners rule out."""
    tests = (_fits_sector, _fits_content, _fits_roles)
    rows = (row for row in _rows(request) if all(fits(request, row) for fits in tests))
    return {tree for row in rows for tree in row["trees"].split()}


def _rows(request: Transaction) -> list[Row]:
    return answer_tables.grouped("replies", "request").get(request.use_case, [])


def _fits_sector(request: Transaction, row: Row) -> bool:
    return not (row["sector"] and request.sector) or row["sector"] == request.sector


def _fits_content(request: Transaction, row: Row) -> bool:
    return not row["if"] or bool(request.find(Selector.parse(row["if"])))


def _fits_roles(request: Transaction, row: Row) -> bool:
    """A partner may have any role until the user has named one."""
    wanted = (("MS", row["asker"]), ("MR", row["asked"]))
    return all(
        role in partners.partner(request.party(qualifier)).roles
        for qualifier, role in wanted
        if role
    )
