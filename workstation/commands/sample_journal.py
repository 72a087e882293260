"""The sample catalogue's journal, in the middle of its year. Its issues and their dates are made up."""

from dataclasses import replace
from datetime import date, timedelta

from workstation.intake.saving import save
from workstation.numbering.dates import months_on
from workstation.record.marc import Record
from workstation.serials import back_runs, binding, check_in, claims, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.store.catalogue import Catalogue

_RECORD = """
LDR 00000nas a2200000 i 4500
008 260105c20009999mx mr p       0   b0spa d
245 00 $a Boletín mensual de muestra.
264 #1 $a México : $b Editorial de muestra, $c 2000-
310 ## $a Mensual
"""


def take_journal(sample: Catalogue) -> None:
    """Volume 1 is bound, 2 is ready for the binder, and of volume 3 one issue is claimed and no. 7 is due."""
    stored = save(sample, Record.from_lines(_RECORD), worksheet="serial").saved
    assert stored
    today = date.today()
    opened = months_on(today.replace(day=1), -6)
    terms = replace(
        subscribing.proposal(sample, stored.number), call_number="P 020.5 BOL", supplier="LIB",
        binding="volume", tolerance=30, routing="Dirección; Referencia",
    )  # fmt: skip
    in_hand = first_issue(Schedule("m", "3", "1", f"{opened:%Y-%m}", number_caption="n."))
    number = subscribing.subscribe(sample, terms, in_hand).number
    subscribing.order(sample, number, "240", months_on(today, -11).isoformat())
    earliest = back_runs.opening_issue(sample, number, "1", f"{months_on(opened, -24):%Y-%m}")
    back_runs.enter_run(sample, number, earliest, "2")
    binding.come_back(sample, binding.send_first(sample, number, opened).number, opened + timedelta(20))
    for month in (1, 2, 3, 5, 6):
        day = months_on(opened, month - 1) + timedelta(3)
        check_in.receive_typed(sample, number, f"3:{month}", "", day)
    claims.claim_due(sample, months_on(opened, 5) + timedelta(3))
