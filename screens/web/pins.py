"""Giving a reader a PIN for the web catalogue, and taking it away."""

from typing import Any

from screens.entering import Entering, Values
from screens.form.editor import Box
from screens.page import Page
from workstation.circulation import pins, readers
from workstation.language import _
from workstation.publishing.site import web_choices


def give_pin(page: Page[Any], card: str = "") -> None:
    """Without a card, it asks for one."""

    def give(values: Values) -> str:
        whose, typed = values.get("card", card).strip(), values["pin"].strip()
        pin = pins.give_pin(page.catalogue, whose, typed or None)
        drawn = _("The PIN of {name} is {pin}. It is not shown again; they can change it on the web.")
        name = readers.reader(page.catalogue, whose).name
        said = f"{name}: {_('A PIN was given.')}" if typed else drawn.format(name=name, pin=pin)
        if web_choices(page.catalogue).accounts:
            return said
        return f"{said}\n\n{_('Readers cannot sign in until you turn that on in Settings.')}"

    boxes = [] if card else [Box("card", _("Card number"))]
    boxes.append(Box("pin", "PIN", placeholder=_("empty draws one at random"), secret=True))
    page.ask(Entering(_("A new PIN. One that the reader had stops working."), boxes, give), page.inform)


def remove_pin(page: Page[Any]) -> None:
    def remove(values: Values) -> None:
        pins.remove_pin(page.catalogue, values["card"].strip())

    form = Entering(_("Take a PIN away"), [Box("card", _("Card number"))], remove)
    page.ask(form, lambda _done: page.notify(_("The PIN was taken away.")))
