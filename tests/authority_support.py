"""Short ways to fill an authority file and to read back the headings of records."""

from tests.support import put
from workstation.authority.worksheets import authority_of
from workstation.intake.headings import save_heading
from workstation.store import records


def establish(catalogue, text, kind="topic", **references):
    values = {name: [given] if isinstance(given, str) else given for name, given in references.items()}
    new = authority_of(kind, {"heading": [text], **values})
    return save_heading(catalogue, new, distinct=True).authority


def catalogued(catalogue, *fields):
    """One record for each string of field lines."""
    return put(catalogue, *(f"245 00 $a Obra {place}\n{lines}" for place, lines in enumerate(fields)))


def lines(catalogue, number):
    """A record's fields, without its title."""
    return [str(field) for field in records.get(catalogue, number).record.fields if field.tag != "245"]
