import re
import subprocess

import pytest

from tests.support import judge, put
from workstation.listings.layout.stock import label_sheets, label_stock, origin

MM = 72 / 25.4


def work(*copies):
    return "\n".join(["082 04 $a 863 $b R935p", "100 1# $a Rulfo, Juan.", "245 10 $a Pedro Páramo", *copies])


@pytest.fixture
def words(poppler):
    """Each word of a PDF with its box in millimetres."""

    def read(path):
        boxes = re.findall(
            r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)<',
            poppler("pdftotext", "-bbox", path, "-"),
        )
        return [(word, *(float(edge) / MM for edge in box)) for *box, word in boxes]

    return read


def test_labels_start_at_any_place_on_the_sheet(asiento, catalogue, tmp_path, words):
    put(catalogue, work("852 ## $p 1"))
    asiento("print", "labels", "spine", "--sheet", "5160", "--start", "5", "-o", path := tmp_path / "a.pdf")
    # The second label of the second row, by the maker's template: 2.94 in from the left, 1.5 in from the top.
    assert [word for word, *_box in words(path)] == ["863", "R935p"]
    assert all(
        74.6 < x < right < 141.3 and 38.1 < y < foot < 63.5 for _word, x, y, right, foot in words(path)
    )


@pytest.mark.parametrize("sheet", [*label_sheets(), "2x2:25x30+3x3"])
@pytest.mark.parametrize("kind", ["spine", "pocket", "barcode"])
def test_long_text_stays_on_its_label(asiento, catalogue, tmp_path, words, kind, sheet):
    put(catalogue, f"245 00 $a {'MUY LARGO ' * 40}\n852 ## $h QA76.73.P98 L88 2013 v. 2 $p 12345")
    asiento("print", "labels", kind, "--sheet", sheet, "-o", path := tmp_path / "a.pdf")
    stock = label_stock(sheet, "a4")
    (left, top), (width, height) = origin(stock, 0), stock.size
    assert words(path)
    assert all(
        left < x and right < left + width and top < y and foot < top + height
        for _, x, y, right, foot in words(path)
    )


@pytest.mark.parametrize("sheet", ["l7160", "5167"])
def test_a_scanner_reads_the_barcodes(asiento, catalogue, tmp_path, poppler, sheet):
    codes = ["7", "000123", "39001012345678", "Ab-12/345"]
    put(catalogue, work(*(f"852 ## $p {code}" for code in codes[1:]), "852 ## $p other $x barcode: 7"))
    asiento("print", "labels", "barcode", "--sheet", sheet, "-o", path := tmp_path / "a.pdf")
    poppler("pdftoppm", "-r", "300", "-gray", "-H", "1200", "-singlefile", path, tmp_path / "page")
    read = subprocess.run([judge("zbarimg"), "-q", tmp_path / "page.pgm"], capture_output=True, text=True)
    assert sorted(read.stdout.split()) == sorted(f"CODE-128:{code}" for code in codes)


def test_what_got_no_label_or_no_bars_is_told(asiento, catalogue, tmp_path):
    put(catalogue, work("852 ## $p Ñ-1"), work())
    said = asiento("print", "labels", "barcode", "-o", tmp_path / "a.html").err
    assert "too long for them: 1 (Ñ-1)" in said and "or an inventory number: 1." in said


def test_pocket_labels_are_for_the_copies_that_a_branch_still_has(asiento, catalogue):
    put(
        catalogue,
        work("852 ## $b Norte $p 1", "852 ## $b Sur $p 2", "852 ## $b Norte $p 3 $x status: withdrawn"),
    )
    text = asiento("print", "labels", "pocket", "--branch", "norte").out
    lines = [line.strip("│ ") for line in text.splitlines()[1:-1]]
    assert lines == ["863 R935p", "Rulfo, Juan", "Pedro Páramo", "Inv. 1 · Norte"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["lapel"], "“lapel” is not one of: spine"),
        (["spine", "--sheet", "x9"], "There is no label sheet x9. Choose l7160"),
        (["spine", "--sheet", "4x4:70x30"], "do not fit the paper"),
        (["spine", "--start", "22"], "This sheet has labels 1 to 21"),
    ],
)
def test_a_wrong_choice_is_named(asiento, catalogue, arguments, said):
    result = asiento("print", "labels", *arguments)
    assert result.status == 2 and said in result.err
