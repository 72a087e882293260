"""Readers from a spreadsheet. Importing it again updates them, and an empty cell changes nothing."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import policies, readers, sheets
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.record.copies import inventory_key
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import readers as stored
from workstation.store.circulation.readers import READERS, Reader

HEADINGS = {
    "card": "card no;library card;cardnumber;barcode;carné;carnet;credencial;tarjeta;código de barras;"
    "número de lector;número de socio;número de usuario;reader number;member number;carteirinha",
    "id": "code;código;número;matrícula;cuenta;legajo;dni;cédula;rut;documento;expediente;clave;"
    "student id;member id;patron id;user id;reader id",
    "name": "full name;reader;patron;member;member name;borrower;student;student name;lector;usuario;"
    "socio;alumno;nombre completo;apellidos y nombre;apellidos y nombres;apellido y nombre;"
    "nombre y apellidos;nombres y apellidos;nombre y apellido;nombre del alumno;nombre del lector;"
    "nombre;nombres;nome",
    "forename": "first name;given name;middle name;nombre de pila",
    "surname": "last name;family name;apellido;apellidos;apellido paterno;apellido materno;primer apellido;"
    "segundo apellido;apellido 1;apellido 2;sobrenome",
    "category": "categorycode;type;member type;patron type;categoría;tipo;tipo de usuario;"
    "tipo de lector;estamento",
    "branch": "branchcode;library;home library;sucursal;biblioteca;sede",
    "email": "mail;email address;correo;correo electrónico;correo-e",
    "phone": "telephone;mobile;tel;teléfono;móvil;celular",
    "address": "address2;city;zipcode;postal code;dirección;domicilio;ciudad;localidad;código postal",
    "expires": "expiry;expiry date;expiration;expiration date;dateexpiry;valid until;vence;vencimiento;"
    "caduca;caducidad;vigencia;fecha de vencimiento;fecha de caducidad;válido hasta",
    "note": "notes;borrowernotes;comments;nota;notas;observaciones;group;class;grupo;curso",
}
ROLES = {
    "card": N_("Card number"), "id": N_("Number, used if there is no card"), "name": N_("Name"),
    "forename": N_("Forename"), "surname": N_("Surname"), "category": N_("Category"), "branch": N_("Branch"),
    "email": N_("E-mail"), "phone": N_("Telephone"), "address": N_("Address"), "expires": N_("Expires"),
    "note": N_("Note"), sheets.IGNORE: N_("Left out"),
}  # fmt: skip
OUTCOMES = {
    "added": N_("new"),
    "updated": N_("updated"),
    "unchanged": N_("unchanged"),
    "refused": N_("refused"),
}
_BATCH = 200


class Row(NamedTuple):
    number: int
    outcome: str
    reader: Reader
    reason: str = ""


@dataclass(slots=True)
class Report:
    columns: list[tuple[str, str]]
    rows: list[Row] = field(default_factory=list)
    new_categories: list[str] = field(default_factory=list)
    """They follow the policy for any category until they are given one."""

    def count(self, outcome: str) -> int:
        return sum(row.outcome == outcome for row in self.rows)

    def __str__(self) -> str:
        counts = {outcome: format_count(self.count(outcome)) for outcome in OUTCOMES}
        said = [
            _("New: {added}. Updated: {updated}. Unchanged: {unchanged}. Refused: {refused}.").format(
                **counts
            )
        ]
        if self.new_categories:
            said.append(_("New categories: {names}.").format(names=", ".join(self.new_categories)))
        if left := [name for name, role in self.columns if name and role == sheets.IGNORE]:
            said.append(_("Left out: {columns}.").format(columns=", ".join(left)))
        return " ".join(said)


class UnknownColumnsError(AsientoError):
    def __init__(self, path: Path, columns: list[tuple[str, str]]) -> None:
        words = _(
            "{path} needs a column of card numbers and one of names, and has: {names}. "
            "Use --column NAME=card."
        )
        super().__init__(words.format(path=path, names=", ".join(name for name, _role in columns)[:200]))
        self.columns = columns


@needs(Right.READERS)
def import_readers(
    catalogue: Catalogue,
    path: Path,
    *,
    columns: Mapping[str, str] | None = None,
    dates: str = "",
    encoding: str | None = None,
    dry_run: bool = False,
    progress: Progress = unwatched,
) -> Report:
    """A row that is refused costs only itself. If the work is stopped, importing again finishes it."""
    sheet = sheets.read_sheet(path, HEADINGS, columns, encoding)
    roles = {role for _name, role in sheet.columns}
    if not (roles & {"card", "id"} and roles & {"name", "forename", "surname"}):
        raise UnknownColumnsError(path, sheet.columns)
    order = sheets.order_of((row.get("expires", "") for _number, row in sheet.rows), dates)
    job = _Import(catalogue, Report(sheet.columns), order, "card" if "card" in roles else "id", dry_run)
    for batch in chunks(sheet.rows, _BATCH):
        progress(len(job.report.rows), len(sheet.rows))
        with catalogue.snapshot() if dry_run else catalogue.transaction():
            job.report.rows += [job.take(*row) for row in batch]
        catalogue.give_way()
    shifted = _("The row has more cells than headings. Check that none has shifted.")
    job.report.rows += [Row(number, "refused", Reader(), shifted) for number in sheet.shifted]
    return job.report


def _figure(card: str) -> str:
    return sheets.ungrouped(card).lstrip("0")


class _Import:
    def __init__(
        self, catalogue: Catalogue, report: Report, order: str, card_role: str, dry_run: bool
    ) -> None:
        self.report, self._catalogue = report, catalogue
        self._order, self._card_role, self._dry_run = order, card_role, dry_run
        self._categories, self._expiry = policies.categories(catalogue), readers.usual_expiry(catalogue)
        self._seen: dict[str, tuple[int, Reader]] = {}

    def take(self, number: int, cells: dict[str, str]) -> Row:
        names = cells.get("surname"), cells.get("forename") or cells.get("name")
        name = (
            cells["name"]
            if "name" in cells and "forename" in cells and names[0]
            else ", ".join(filter(None, names))
        )
        others = {
            role: cells.get(role, "") for role in ("category", "branch", "email", "phone", "address", "note")
        }
        given = Reader(0, cells.get(self._card_role, ""), name, **others)
        try:
            expires = sheets.date_in(cells["expires"], self._order)[:10] if "expires" in cells else ""
            return self._entered(number, replace(given, card=sheets.code_in(given.card), expires=expires))
        except AsientoError as error:
            return Row(number, "refused", given, str(error))

    def _entered(self, number: int, given: Reader) -> Row:
        if earlier := self._seen.get(inventory_key(given.card)):
            if earlier[1] == given:
                return Row(number, "unchanged", given)
            raise AsientoError(_("Row {number} has the same card.").format(number=earlier[0]))
        before = self._known(given)
        stated = {
            name: value for name, value in asdict(given).items() if value and not (before and name == "card")
        }
        start = before or Reader(category=policies.GENERAL, expires=self._expiry)
        new = readers.tidied(self._catalogue, replace(start, **stated), start)
        if not (category := policies.category_called(new.category, self._categories)):
            self._categories.append(category := new.category)
            self.report.new_categories.append(category)
        new = replace(new, category=policies.GENERAL if category == policies.ANY else category)
        self._seen[inventory_key(given.card)] = number, given
        if new == before:
            return Row(number, "unchanged", new)
        if not self._dry_run:
            stored.issue_card(
                self._catalogue, (READERS.change if before else READERS.add)(self._catalogue, new)
            )
        renamed = (
            _("Was {name}.").format(name=before.name)
            if before and fold(before.name) != fold(new.name)
            else ""
        )
        return Row(number, "updated" if before else "added", new, renamed)

    def _known(self, given: Reader) -> Reader | None:
        """Also by a card since replaced, or by one that a spreadsheet has taken for a figure."""
        if found := stored.with_card(self._catalogue, given.card):
            return found
        alike = stored.named(self._catalogue, given.name)
        return next((one for one in alike if _figure(one.card) == _figure(given.card)), None)
