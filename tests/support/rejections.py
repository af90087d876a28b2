"""Files of which every second transaction is rejected, each with its rejection."""

import re

from edieditor.locations import resource
from tests.support.market import numbered_location
from tests.support.samples import recounted

REQUEST, REFUSAL, APERAK, INVOICE = (
    resource("examples", "current", f"{name}.edi").read_text("latin-1")
    for name in (
        "UTILMD-S2.2-Anmeldung",
        "UTILMD-S2.2-Ablehnung",
        "APERAK-2.2-Fehlermeldung",
        "INVOIC-2.8e-Netznutzungsrechnung",
    )
)
START, WRONG_START = "202612312300?+00", "202701010000?+00"
"""A supply begins at midnight in Germany, which is 23:00 UTC in winter."""
SEGMENTS = 21
"""Of a transaction in `REQUEST`. The first one follows the 5 of the message's head."""


def between(text, first, after):
    return text[text.index(first) : text.index(after)]


def interchange(model, kind, bodies):
    """The envelope of `model` around one message for each body."""
    messages = (
        recounted(f"UNH+{number}+{kind}'\n{body}UNT+0+{number}'\n")
        for number, body in enumerate(bodies, 1)
    )
    trailer = model[model.index("UNZ+") :].replace("+1+", f"+{len(bodies)}+")
    return model[: model.index("UNH+")] + "".join(messages) + trailer


def utilmd(model, transactions, is_long):
    """All in one message, or each in its own. Message n has the document number Dn."""
    head = re.sub(r"(BGM\+E01\+)[^']+", r"\1D{}", between(model, "BGM+", "IDE+"))
    bodies = ["".join(transactions)] if is_long else transactions
    numbered = [head.format(number) + body for number, body in enumerate(bodies, 1)]
    return interchange(model, "UTILMD:D:11A:UN:S2.2", numbered)


def registrations(count, is_long, start=START):
    """Transaction n has the number Vn. Those with an odd number begin at `start`."""
    model = between(REQUEST, "IDE+", "UNT+")
    transactions = [
        model.replace("V-4711", f"V{n}")
        .replace("51238696781", numbered_location(n))
        .replace(START, start if n % 2 else START)
        for n in range(1, 2 * count + 1)
    ]
    return utilmd(REQUEST, transactions, is_long)


def _aperak(count, is_long, error):
    head = between(APERAK, "BGM+", "ERC+").replace("LF26121702", "LF26121701")
    bodies = [
        head + error.replace("{message}", "1" if is_long else str(n)).replace("{n}", str(n))
        for n in range(1, 2 * count, 2)
    ]
    return interchange(APERAK, "APERAK:D:07B:UN:2.2", bodies)


_NAMED = "RFF+ACW:{message}'\nRFF+AGO:D{message}'\nRFF+TN:V{n}'\n"


def by_aperak(count, is_long):
    """For a fault that our check finds too."""
    error = between(APERAK, "ERC+", "RFF+ACW") + _NAMED + between(APERAK, "FTX+Z02", "UNT+")
    return registrations(count, is_long, WRONG_START), _aperak(count, is_long, error)


def by_aperak_without_place(count, is_long):
    return registrations(count, is_long), _aperak(count, is_long, "ERC+Z10'\n" + _NAMED)


def by_aperak_without_transaction(count, is_long):
    """As for a list or a load profile: only the quoted value tells where the error is."""
    original, rejection = by_aperak(count, is_long)
    return original, re.sub(r"RFF\+TN:.*\n", "", rejection)


def by_contrl(count, is_long):
    """The partner objects to each date, in which we find no fault."""
    message = "UCM+{}+UTILMD:D:11A:UN:S2.2+4'\n"
    errors = [
        f"UCS+{7 + SEGMENTS * (n - 1)}'\nUCD+12+2:2'\n"
        if is_long
        else message.format(n) + "UCS+7'\nUCD+12+2:2'\n"
        for n in range(1, 2 * count, 2)
    ]
    body = "UCI+LF26121701+9900000000003:500+9900000000011:500+4'\n"
    body += (message.format(1) if is_long else "") + "".join(errors)
    return registrations(count, is_long), interchange(APERAK, "CONTRL:D:3:UN:2.0b", [body])


def by_business_answer(count, is_long):
    model = between(REFUSAL, "IDE+", "UNT+")
    refusals = [
        model.replace("V-4712", f"A{n}").replace("V-4711", f"V{n}") for n in range(1, 2 * count, 2)
    ]
    return registrations(count, is_long), utilmd(REFUSAL, refusals, is_long)


def by_remadv(count, is_long):
    """Positions of one long invoice, or whole invoices."""
    invoice, position = between(INVOICE, "BGM+", "UNT+"), between(INVOICE, "LIN+1", "LIN+2")
    every, odd = range(1, 2 * count + 1), range(1, 2 * count, 2)
    number = re.search(r"BGM\+380\+([^+]+)", invoice)[1]
    if is_long:
        positions = "".join(position.replace("LIN+1", f"LIN+{n}") for n in every)
        invoices = [invoice.replace(between(invoice, "LIN+1", "UNS+"), positions)]
        refusals = f"DOC+380+{number}'\n" + "".join(f"DLI+1+{n}'\nAJT+A20+E_0406'\n" for n in odd)
    else:
        invoices = [invoice.replace(number, f"RE{n}") for n in every]
        refusals = "".join(f"DOC+380+RE{n}'\nAJT+A01+E_0406'\n" for n in odd)
    head = "BGM+239+AVIS1'\nRFF+Z13:33004'\n" + between(REQUEST, "NAD+MS", "IDE+")
    remittance = interchange(REQUEST, "REMADV:D:05A:UN:2.9e", [head + refusals + "UNS+S'\n"])
    return interchange(INVOICE, "INVOIC:D:06A:UN:2.8e", invoices), remittance


KINDS = (
    by_aperak,
    by_aperak_without_place,
    by_aperak_without_transaction,
    by_contrl,
    by_business_answer,
    by_remadv,
)
