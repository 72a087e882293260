"""Draws the pictures of the guides and READMEs into docs/images, in each language, on the sample."""

import asyncio
import os
import re
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import time_machine

from screens.app import Asiento
from screens.circulation.desk import DeskScreen
from screens.consult.screen import ConsultScreen
from screens.entry.screen import EntryScreen
from screens.exchange.importing import ImportScreen
from workstation.commands.sample import make_sample
from workstation.language import set_language
from workstation.store.catalogue import Catalogue

DOCS = Path(__file__).resolve().parent
BOOK = "El gallo de oro\ny otros textos para cine\nRulfo, Juan, 1917-1986\nMéxico\nEra\n1980\n\n\n\n\nCuen"


def scenes(language: str):
    """Each picture's name, its lines, its screen, and what is typed there."""
    example = {"en": "books.csv", "es": "libros.csv"}[language]
    return (
        ("menu", 24, None, ""),
        ("import", 24, ImportScreen(), f"{example}\n"),
        ("search", 20, ConsultScreen(), "rulfo yano"),
        ("desk", 12, DeskScreen(), "L003\n1001\n"),
        # Last, since it leaves a draft.
        ("entry", 24, EntryScreen("book"), BOOK),
    )


async def picture(app: Asiento, lines: int, typed: str) -> str:
    async with app.run_test(size=(80, lines)) as pilot:
        await pilot.press(*("enter" if letter == "\n" else letter for letter in typed))
        await pilot.pause(2)
        # Rich links a web font; the picture should need no network.
        drawing = re.sub(r"@font-face\s*{[^}]*}", "", app.export_screenshot(title="asiento"))
        return drawing.replace("<svg ", '<svg xml:space="preserve" ', 1)


def draw(language: str, folder: Path) -> None:
    set_language(language)
    make_sample(path := folder / language / "sample.asiento")
    with Catalogue.open(path, operator="ana") as catalogue:
        for name, lines, screen, typed in scenes(language):
            drawing = asyncio.run(picture(Asiento(catalogue, screen), lines, typed))
            (DOCS / "images" / f"{name}-{language}.svg").write_text(drawing, encoding="utf-8")


def main() -> None:
    os.chdir(DOCS / "examples")
    # On a fixed day, so that a picture changes only when its screen does.
    with TemporaryDirectory() as folder, time_machine.travel(datetime(2027, 3, 1, 12)):
        for language in ("en", "es"):
            draw(language, Path(folder))


if __name__ == "__main__":
    main()
