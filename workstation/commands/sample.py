"""The sample catalogue: well-known works, with something for every screen to show."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.acquisitions import funds, ordering, parties
from workstation.acquisitions.ordering import Order
from workstation.acquisitions.parties import Branch, Supplier
from workstation.circulation import calendar, lending, policies, readers, reserving, returning
from workstation.circulation.acts import Occasion
from workstation.circulation.readers import Reader
from workstation.commands.sample_journal import take_journal
from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.holdings.copies import copies_of
from workstation.intake.authority_files import import_authorities
from workstation.intake.importing import import_records
from workstation.intake.saving import save
from workstation.language import M_
from workstation.record.marc import Record
from workstation.record.summary import document_type
from workstation.resources import data_path
from workstation.store.catalogue import Catalogue
from workstation.upkeep import automatic
from workstation.upkeep.backups import backup

# The last few are entered as if keyed today, for the review sheet.
_KEYED = 6
# Two books of the sample as a hurried donor's list has them: for held records, merging and the corrector.
_DOUBLES = {
    "hold": "100 1# $a Rulfo, J.\n245 10 $a PEDRO PARAMO.\n264 #1 $c 1955.\n852 ## $b SUR $p 1201",
    "keep": "100 1# $a Cortazar, Julio.\n245 10 $a Rayuela.\n264 #1 $c 1963.\n"
    "650 #4 $a Novela argetina.\n852 ## $b SUR $p 1202",
}


def make_sample(path: Path) -> None:
    """Built aside and copied in whole, so that an interrupted start leaves no half sample."""
    with TemporaryDirectory(prefix="asiento-") as folder, Catalogue.open(Path(folder, "sample")) as sample:
        import_authorities(sample, data_path("sample", "authorities.mrk"))
        works = [item for item in read_file(data_path("sample", "records.mrk")) if isinstance(item, Read)]
        import_records(sample, works[:-_KEYED], source="records.mrk")
        for work in works[-_KEYED:]:
            save(sample, work.record, worksheet=document_type(work.record))
        for row, (policy, lines) in enumerate(_DOUBLES.items(), 1):
            double = Read(Record.from_lines(lines), M_("row {number}", number=row))
            import_records(sample, [double], source="donation.csv", duplicates=policy)
        _acquisitions(sample)
        take_journal(sample)
        _circulation(sample)
        automatic.arrange(sample, on=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        for ending in ("", "-wal", "-shm"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
        backup(sample, path)


def _acquisitions(sample: Catalogue) -> None:
    for code, name, budget in (("CEN", "Biblioteca Central", 500_000), ("SUR", "Biblioteca Sur", 150_000)):
        parties.save_branch(sample, Branch(code, name))
        funds.grant(sample, code, budget)
    parties.save_supplier(sample, Supplier("LIB", "Librería de muestra", "local"))
    parties.save_supplier(sample, Supplier("IMP", "Importadora de muestra", "foreign"))
    order = Order(branch="CEN", supplier="LIB", copies=2, unit_cost=28_000)
    ordering.place(sample, replace(order, title="Los de abajo", author="Azuela, Mariano"))
    long_ago = (date.today() - timedelta(120)).isoformat()
    ordering.place(
        sample, replace(order, title="Vidas secas", author="Ramos, Graciliano", supplier="IMP", date=long_ago)
    )
    ordering.suggest(sample, Order(title="El reino de este mundo", author="Carpentier, Alejo", branch="SUR"))


def _circulation(sample: Catalogue) -> None:
    """The readers are characters of novels."""
    calendar.close(sample, ["saturday", "sunday"])
    policies.set_policy(sample, "estudiante", "any", days=14, renewals=1, suspension=2)
    policies.set_policy(sample, "docente", "any", days=28, fine=50)
    for card, name, category in (
        ("L001", "Preciado, Juan", "estudiante"),
        ("L002", "Iguarán, Úrsula", "docente"),
        ("L003", "Oliveira, Horacio", "general"),
        ("L004", "Quijano, Alonso", "docente"),
    ):
        readers.add_reader(sample, Reader(0, card, name, category, "CEN", f"{card.lower()}@example.org"))

    def ago(days: int) -> Occasion:
        return Occasion((date.today() - timedelta(days)).isoformat())

    held = (copies_of(sample, number) for number in range(1, 30))
    only = [known for known, *others in filter(None, held) if not others and not known.copy.status]
    loans = (
        ("L004", 60, 25),
        ("L003", 40, 30),
        ("L001", 25, 0),
        ("L001", 3, 0),
        ("L002", 10, 0),
        ("L003", 9, 1),
    )
    for known, (card, lent, back) in zip(only, loans, strict=False):
        lending.lend(sample, card, known.copy.inventory, ago(lent))
        if lent in (9, 10):
            reserving.reserve(sample, "L004", known.number, ago(5))
        if back:
            returning.take_back(sample, known.copy.inventory, ago(back))
