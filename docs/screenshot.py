"""Draws docs/screenshot.svg: the entry screen, on the sample catalogue, with a book half keyed."""

import asyncio
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from screens.app import Asiento
from screens.entry.screen import EntryScreen
from workstation.commands.sample import make_sample
from workstation.language import set_language
from workstation.store.catalogue import Catalogue

KEYED = (
    "El gallo de oro",
    "y otros textos para cine",
    "Rulfo, Juan, 1917-1986",
    "México",
    "Era",
    "1980",
    "",
    "",
    "",
    "",
)


async def picture(catalogue: Catalogue) -> str:
    app = Asiento(catalogue, EntryScreen("book"))
    async with app.run_test(size=(80, 24)) as pilot:
        for value in KEYED:
            await pilot.press(*value, "enter")
        await pilot.press(*"Cuen")
        await pilot.pause(1)
        # Rich links a web font; the picture should need no network.
        drawing = re.sub(r"@font-face\s*{[^}]*}", "", app.export_screenshot(title="asiento new book"))
        return drawing.replace("<svg ", '<svg xml:space="preserve" ', 1)


def main() -> None:
    set_language("en")
    with TemporaryDirectory() as folder:
        make_sample(path := Path(folder, "sample.asiento"))
        with Catalogue.open(path, operator="cataloguer") as catalogue:
            Path(__file__).with_suffix(".svg").write_text(asyncio.run(picture(catalogue)), encoding="utf-8")


if __name__ == "__main__":
    main()
