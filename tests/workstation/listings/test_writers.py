import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from workstation.listings.model import (
    Bar,
    Column,
    Context,
    Entry,
    Heading,
    Letter,
    Listing,
    PageBreak,
    Paragraph,
    Preformatted,
    Section,
    Span,
    Table,
    Total,
)
from workstation.listings.output import as_text, write_listing
from workstation.listings.settings import keep_settings
from workstation.listings.writers.text import LINES, WIDTH
from workstation.store.documents.print_settings import PrintSettings

AWKWARD = "<script>[bold]#$&amp;(\\)\x1b[31m"
SHOWN = AWKWARD.replace("\x1b", " ")
FURTHER_FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


def everywhere(text):
    blocks = [
        Letter(text),
        Heading(text),
        Heading(text, 2),
        Entry([Span(text, "italic")], aside=text, note=text),
        Entry("x", label=text, label_width=4),
        Paragraph(text),
        Preformatted(text),
        Context("", text, "", "1"),
        Table([Column(text), Column("")], [[text, Bar(0.5)], Total([text, ""])]),
    ]
    return Listing(text, blocks, selection=text, library=text)


TIMES_EVERYWHERE = 17


def long_index():
    def blocks():
        for letter in "AB":
            yield Letter(letter)
            for author in range(30):
                yield Heading(f"{letter}utor{author:02d}", 2)
                yield from (Entry(f"Obra {letter}{author}-{n} " + "y más " * 12, indent=1) for n in range(7))
        yield Section("Anexo")
        yield Table([Column("Nombre"), Column("Cuenta", "right")], [[f"n{n}", str(n)] for n in range(150)])

    return Listing("Índice", blocks(), "Todo", columns=2)


class Reader(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(path.read_text().partition("</head>")[2])

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, value in attributes if not value.startswith("#"))

    def handle_data(self, data):
        self.text += data


def test_text_stays_text_in_plain_text():
    text = as_text(everywhere(AWKWARD))
    assert text.count(SHOWN) == TIMES_EVERYWHERE
    assert "\x1b" not in text


def test_text_stays_text_in_html(tmp_path):
    write_listing(everywhere(AWKWARD), path := tmp_path / "list.html")
    page = Reader(path)
    assert page.text.count(SHOWN) >= TIMES_EVERYWHERE
    assert "<script" not in path.read_text()
    assert page.attributes <= {"class", "id", "style"}
    assert not re.search(r"url\(|@import|<link", path.read_text())


def test_text_stays_text_in_pdf(tmp_path, pdf_text, poppler):
    assert write_listing(everywhere(AWKWARD), path := tmp_path / "list.pdf") == []
    assert pdf_text(path).count(SHOWN) == TIMES_EVERYWHERE
    assert SHOWN in poppler("pdfinfo", path)


@given(st.text(st.sampled_from("ab :;/-ñ図\u0301\n\x1b"), max_size=300))
def test_no_line_of_text_is_wider_than_the_page(text):
    assert max(map(cell_len, as_text(everywhere(text)).split("\n"))) <= WIDTH


def test_an_entry_longer_than_a_page_loses_no_word():
    words = [f"w{n}" for n in range(3000)]
    pages = as_text(Listing("T", [Entry(" ".join(words))])).split("\f")
    assert re.findall(r"w\d+", "".join(pages)) == words
    assert len(pages) > 3


def test_pages_of_text_have_guide_words_numbers_and_no_stranded_heading():
    pages = as_text(long_index()).split("\f")
    for number, page in enumerate(pages, 1):
        lines = [line for line in page.split("\n") if line]
        assert page.count("\n") <= LINES["a4"]
        assert lines[-1].endswith(f"Page {number}")
        assert not lines[-2].endswith(tuple(f"utor{n:02d}" for n in range(30)))
        if number > 1 and (authors := re.findall(r"[AB]utor\d\d", "\n".join(lines[1:]))):
            assert lines[0].split() == ["Índice", authors[0], "—", authors[-1]] or len(set(authors)) == 1
            assert "utor" in lines[2] or lines[2] == "B"
    assert "(continued)" in "".join(pages)
    assert all("Nombre" in page for page in pages if "Anexo" in page)


@pytest.mark.parametrize(("paper", "size"), [("a4", "(A4)"), ("letter", "(letter)")])
def test_the_pdf_has_its_paper_embedded_fonts_heads_and_bookmarks(tmp_path, poppler, pdf_text, paper, size):
    write_listing(long_index(), path := tmp_path / "index.pdf", paper=paper)
    assert size in poppler("pdfinfo", path)
    fonts = poppler("pdffonts", path).splitlines()[2:]
    assert fonts and all("yes yes yes" in font for font in fonts)
    text = pdf_text(path)
    works = re.findall(r"Obra (\S+)", text)
    assert works == [f"{letter}{a}-{n}" for letter in "AB" for a in range(30) for n in range(7)]
    second = text.split("\f")[1]
    assert re.match(r"Índice Autor\d\d — [AB]utor\d\d\n", second) and second.rstrip().endswith("Page 2")
    outline = poppler("pdftohtml", "-xml", "-stdout", "-i", path)
    bookmarks = re.findall(r'<item page="(\d+)">(.*?)</item>', outline)
    assert [title for _page, title in bookmarks] == ["Índice", "A", "B", "Anexo"]
    assert "\nB\n" in text.split("\f")[int(bookmarks[2][0]) - 1]


def test_latin_greek_and_cyrillic_are_drawn_in_every_style(tmp_path, pdf_text):
    words = "Ñandú ação Łódź Việt Ἰλιάς Οδύσσεια Война Їжак"
    blocks = [Paragraph(Span(words, style)) for style in ("plain", "bold", "italic", "code", "sans")]
    assert (
        write_listing(Listing("T", [*blocks, Paragraph("Poli\u0301tica")]), path := tmp_path / "a.pdf") == []
    )
    assert pdf_text(path).count(words) == len(blocks)
    assert "Política" in pdf_text(path)


def test_a_character_that_cannot_be_drawn_is_reported_until_a_font_is_named(tmp_path, catalogue, pdf_text):
    if not FURTHER_FONT.exists():
        pytest.skip("DejaVu Sans is not installed")
    listing, path = Listing("T", [Entry("Armenian Հայ")]), tmp_path / "a.pdf"
    (warning,) = write_listing(listing, path, catalogue=catalogue)
    assert "3 characters" in warning and "Հ U+0540" in warning
    assert "Armenian □□□" in pdf_text(path)
    keep_settings(catalogue, PrintSettings(fonts=(str(FURTHER_FONT),)))
    assert write_listing(listing, path, catalogue=catalogue) == []
    assert "Armenian Հայ" in pdf_text(path)


def test_right_to_left_text_is_reported(tmp_path):
    (warning,) = write_listing(Listing("T", [Entry("שלום")]), tmp_path / "a.pdf")
    assert "left to right" in warning


def test_letters_have_no_heads_and_a_page_each():
    letters = [Paragraph("Dear A"), PageBreak(), Paragraph("Dear B"), PageBreak()]
    assert as_text(Listing("Letters", letters, heads=False)) == "Dear A\n\fDear B\n"
