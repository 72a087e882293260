import re

from tests.support import put
from workstation.listings.products.cards import card_set
from workstation.record.marc import Record

BOOK = """
    082 04 $a 863 $b R935p
    100 1# $a Rulfo, Juan.
    245 10 $a Pedro Páramo
    490 0# $a Letras mexicanas
    650 #4 $a Novela mexicana.
    700 1# $a Blanco, Ana.
"""


def test_a_set_has_the_main_card_then_one_for_each_tracing():
    cards = list(card_set(Record.from_lines(BOOK)))
    assert [card[0].strip() for card in cards] == [
        "", "NOVELA MEXICANA", "Blanco, Ana", "Pedro Páramo", "Letras mexicanas",
    ]  # fmt: skip
    assert all(card[1] == "863       Rulfo, Juan." for card in cards)
    foot = " ".join(" ".join(cards[0][-2:]).split())
    assert foot == "1. Novela mexicana. I. Blanco, Ana. II. Title. III. Series: Letras mexicanas."


def test_a_long_record_continues_on_numbered_cards_and_loses_nothing():
    words = [f"w{n}" for n in range(330)]
    cards = list(card_set(Record.from_lines(f"{BOOK}\n505 0# $a {' '.join(words)}"), main_only=True))
    assert re.findall(r"w\d+", " ".join(line for card in cards for line in card)) == words
    assert all(len(card) == 16 and max(map(len, card)) <= 60 for card in cards)
    assert [card[-1].endswith("(Continued on next card)") for card in cards] == [True] * (len(cards) - 1) + [
        False
    ]
    assert cards[2][1] == "863       Rulfo, Juan Pedro Páramo (Card 3)"


def test_cards_come_four_to_a_sheet_or_each_on_its_own_page(asiento, catalogue, tmp_path, poppler, pdf_text):
    put(catalogue, BOOK)
    asiento("print", "cards", "-o", path := tmp_path / "cards.pdf")
    assert [page.count("Rulfo, Juan.") for page in pdf_text(path).split("\f")[:-1]] == [4, 1]
    asiento("print", "cards", "--single", "-o", path)
    assert re.search(r"Pages: +5\n.*Page size: +354.33 x 212.6 pts", poppler("pdfinfo", path), re.DOTALL)
