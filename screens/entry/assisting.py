"""The worksheet's help to the typist: proposals that follow other fields, and slips that it mends."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from screens.form.editor import Remark
from screens.form.fields import Fields
from workstation.keying.typed import settle
from workstation.language import _
from workstation.profile.worksheet import Values

if TYPE_CHECKING:
    from workstation.keying.slips import Slip


class Assistant:
    """It never replaces what was typed, nor proposes again in a field that the cataloguer has ruled on."""

    def __init__(self, form: Fields) -> None:
        self._form = form
        self._proposed: set[tuple[str, str]] = set()
        self._ruled_on: set[str] = set()
        self._offered: dict[tuple[str, str], Slip] = {}

    @property
    def typed(self) -> Values:
        return {
            name: [text for text in texts if (name, text) not in self._proposed]
            for name, texts in self._form.values.items()
        }

    def ruled_on(self, name: str) -> None:
        self._ruled_on.add(name)
        self._proposed = {proposed for proposed in self._proposed if proposed[0] != name}

    def propose(self, name: str, text: str) -> None:
        form = self._form
        if not form.worksheet.has(name) or name in self._ruled_on or self.typed[name]:
            return
        if form.values[name] != [text] * bool(text) and all(
            form.rows[at].settled for at in form.places(name)
        ):
            self._proposed.add((name, text))
            form.put(name, [text], proposed=bool(text))
            for at in form.places(name) if text else ():
                form.amend(at, shown=" · ".join(filter(None, (form.rows[at].shown, _("proposed")))))

    def follow(self, changed: Iterable[str]) -> None:
        from workstation.keying.proposals import SOURCES, proposal

        form, names = self._form, set(changed)
        for name, sources in SOURCES.items():
            if names.intersection(sources):
                self.propose(name, proposal(form.profile, form.worksheet, name, form.values))

    def adopt(self, name: str) -> None:
        """Let a value that is just what would be proposed go on following its sources."""
        from workstation.keying.proposals import proposal

        self._proposed.add(
            (name, proposal(self._form.profile, self._form.worksheet, name, self._form.values))
        )

    def mend(self, at: int, slip: Slip) -> int:
        """Gives the row's place afterwards."""
        form, name = self._form, self._form.rows[at].name
        occurrence = form.places(name).index(at)
        form.amend(at, text=slip.text, remarks=())
        for other, text in slip.elsewhere:
            text = settle(form.profile, form.worksheet.field(other), text).value
            if other == "authors" != name:
                self.propose(other, text)
                continue
            form.put(other, [*self.typed[other], text])
            self.ruled_on(other)
            # Whoever goes on to key that field out of habit types over it.
            form.amend(form.places(other)[-1], proposed=True)
        return form.places(name)[occurrence]

    def tell(self, at: int, slip: Slip) -> None:
        row = self._form.rows[at]
        if not slip.certain:
            self._offered[row.name, row.text] = slip
        if slip.message and not any(remark.severity == "error" for remark in row.remarks):
            text = f"{slip.message} {_('Ctrl+Z undoes it.')}" if slip.certain else slip.message
            remark = Remark("note" if slip.certain or slip.elsewhere else "warning", text)
            alone = {} if slip.certain else {"alternatives": ()}
            self._form.amend(at, remarks=(remark, *row.remarks) if slip.certain else (remark,), **alone)

    def offered(self, at: int) -> Slip | None:
        return self._offered.get((self._form.rows[at].name, self._form.rows[at].text))

    @property
    def unmended(self) -> list[str]:
        """The labels of the fields with a slip. A call number may do without an author mark."""
        form = self._form
        names = (
            row.name for at, row in enumerate(form.rows) if self.offered(at) and row.name != "call_number"
        )
        return [str(form.worksheet.field(name).label) for name in dict.fromkeys(names)]
