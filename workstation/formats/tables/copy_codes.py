"""What only a whole sheet shows of its inventory numbers and barcodes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from workstation.checks.finding import Finding
from workstation.formats.mapping.copy_fields import NO_CODE, codes_listed
from workstation.formats.mapping.roles import Statement
from workstation.formats.reading import doubt
from workstation.language import M_
from workstation.record.copies import inventory_key

CODE_ROLES = ("inventory", "barcode")


class SheetCodes:
    """A code must name one copy, but libraries count numbers and barcodes apart, each from 1.

    The barcode is on the book and is scanned, so it is the inventory number that gives way.
    """

    def __init__(self) -> None:
        self._barcodes: set[str] = set()
        self._zeros: Counter[str] = Counter()

    def learn(self, row: Iterable[Statement]) -> None:
        listed: dict[str, list[str]] = {role: [] for role in CODE_ROLES}
        for statement in (statement for statement in row if statement.role in listed):
            listed[statement.role] += map(inventory_key, codes_listed([statement.text]))
        self._zeros.update(role for role, codes in listed.items() for code in codes if _is_zero(code))
        pairs = zip_longest(*listed.values())
        self._barcodes.update(barcode for number, barcode in pairs if barcode and barcode != number)

    def mended(self, row: Iterable[Statement], repairs: list[Finding]) -> Iterator[Statement]:
        for statement in row:
            if statement.role in CODE_ROLES:
                codes = [self._code(statement.role, one, repairs) for one in codes_listed([statement.text])]
                statement = statement._replace(text=";".join(codes))
            yield statement

    def _code(self, role: str, code: str, repairs: list[Finding]) -> str:
        # A database writes 0 where no number was given.
        if _is_zero(code) and self._zeros[role] > 1:
            return NO_CODE
        if role == "barcode" or inventory_key(code) not in self._barcodes or code == NO_CODE:
            return code
        marked = f"{code}-INV"
        message = M_(
            "Inventory number {inventory} is also another copy's barcode, and was entered as {marked}.",
            inventory=code,
            marked=marked,
        )
        repairs.append(doubt("inventory-marked", message, "852"))
        return marked


def _is_zero(code: str) -> bool:
    return set(code) == {"0"}
