"""The HTML writer: one file that asks for nothing else and runs no script."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import BinaryIO

from workstation.language import language
from workstation.listings import model
from workstation.listings.layout.fonts import Typefaces
from workstation.listings.layout.paging import subtitle
from workstation.listings.layout.pieces import MM, Lettering, SheetSetter
from workstation.listings.layout.stock import PAPERS, ROLL_MARGIN, sheets
from workstation.listings.model import Bar, Listing, Stock, Total, Words, spans
from workstation.record.text import printable
from workstation.resources import data_path

_MOST_LINKS = 400


def write_html(listing: Listing, stream: BinaryIO, paper: str) -> list[str]:
    """Returns warnings about what could not be drawn."""
    stock = listing.stock
    setter = SheetSetter(stock, Typefaces()) if stock else None
    width, height = stock.page if stock else PAPERS[paper]
    width, margin = listing.roll or width, 0 if stock else ROLL_MARGIN if listing.roll else 18
    head = (
        f'<!DOCTYPE html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(listing.title)}</title>\n<style>\n{data_path('listing.css').read_text('utf-8')}"
        f"@page {{ size: {width}mm {height}mm; margin: {margin}mm; }}\n</style>\n</head>\n"
    )
    stream.write(head.encode())
    for line in _sheets(listing, stock, setter) if stock and setter else _body(listing):
        stream.write(f"{line}\n".encode())
    stream.write(b"</body>\n</html>\n")
    return setter.warnings() if setter else []


def _text(text: str) -> str:
    return escape(printable(text), quote=False)


def _lines(text: str, separator: str) -> str:
    return separator.join(map(_text, text.split("\n")))


def _words(words: Words) -> str:
    return "".join(
        _text(text) if style == "plain" else f'<span class="{style}">{_text(text)}</span>'
        for text, style in spans(words)
    )


def _body(listing: Listing) -> Iterator[str]:
    yield "<body>"
    if listing.heads:
        yield f'<header><p class="library">{_text(listing.library)}</p><h1>{_text(listing.title)}</h1>'
        yield f'<p class="italic">{_text(subtitle(listing))}</p></header>'
    yield "<main>"
    links: list[str] = []

    def linked(tag: str, kind: str, text: str) -> str:
        anchor = ""
        if len(links) < _MOST_LINKS:
            anchor = f' id="part-{len(links)}"'
            links.append(f'<a href="#part-{len(links)}">{_text(text)}</a>')
        return f'<{tag} class="{kind}"{anchor}>{_text(text)}</{tag}>'

    for block in listing.blocks:
        match block:
            case model.Section(title):
                yield linked("h2", "section", title)
            case model.Letter(text):
                yield linked("h3", "letter", text)
            case model.Heading(text, level):
                yield linked("h3", "heading", text) if level == 1 else f"<h4>{_text(text)}</h4>"
            case _:
                yield from _block(block)
    yield "</main>"
    if listing.heads and len(links) > 1:
        # The links are known only now; the style sheet moves them under the title.
        yield f"<nav>{' '.join(links)}</nav>"


def _block(block: model.Block) -> Iterator[str]:
    match block:
        case model.Entry():
            yield _entry(block)
        case model.Paragraph(text, align):
            yield f'<p class="{align}">{_lines(text, "<br>") if isinstance(text, str) else _words(text)}</p>'
        case model.Preformatted(text):
            yield "<pre>" + _lines(text, "\n") + "</pre>"
        case model.Context(before, keyword, after, reference):
            yield (
                f'<div class="context"><span>{_text(before)}</span><span><b>{_text(keyword)}</b>'
                f'{_text(after)}</span><span class="small">{_text(reference)}</span></div>'
            )
        case model.Table():
            yield from _table(block)
        case model.PageBreak():
            yield "<hr>"


def _entry(entry: model.Entry) -> str:
    labelled = entry.label or entry.label_width
    label = f'<b style="min-width:{entry.label_width}ch">{_text(entry.label)}</b> ' if labelled else ""
    aside = f' <span class="aside">{_text(entry.aside)}</span>' if entry.aside else ""
    note = f'<p class="note">{_text(entry.note)}</p>' if entry.note else ""
    indent = f' style="margin-left:{entry.indent}em"' if entry.indent else ""
    kind = "entry close" if entry.close else "entry"
    return f'<div class="{kind}"{indent}>{label}<div>{_words(entry.text)}{aside}{note}</div></div>'


def _table(table: model.Table) -> Iterator[str]:
    def cells(tag: str, row: Sequence[str | Bar]) -> str:
        return "".join(
            f'<td class="bar"><div style="width:{cell.share:.1%}"></div></td>'
            if isinstance(cell, Bar)
            else f'<{tag} class="{column.align}">{_text(cell)}</{tag}>'
            for cell, column in zip(row, table.columns, strict=False)
        )

    yield "<table>"
    if any(titles := [column.title for column in table.columns]):
        yield f"<thead><tr>{cells('th', titles)}</tr></thead>"
    for row in table.rows:
        if isinstance(row, Total):
            yield f'<tr class="total">{cells("td", row.cells)}</tr>'
        else:
            yield f"<tr>{cells('td', row)}</tr>"
    yield "</table>"


def _sheets(listing: Listing, stock: Stock, setter: SheetSetter) -> Iterator[str]:
    width, height = stock.page
    yield '<body class="sheets">'
    for sheet in sheets(listing, stock):
        yield f'<svg width="{width}mm" height="{height}mm" viewBox="0 0 {width * MM:.2f} {height * MM:.2f}">'
        for mark in setter.marks(sheet):
            if isinstance(mark, Lettering):
                place = f'x="{mark.x:.2f}" y="{mark.baseline:.2f}" style="font-size:{mark.size:.2f}px"'
                yield f'<text class="{mark.style}" {place}>{_text(mark.text)}</text>'
            else:
                place = (
                    f'x="{mark.x:.3f}" y="{mark.top:.3f}" width="{mark.width:.3f}" height="{mark.height:.3f}"'
                )
                yield f'<rect class="{"bar-code" if mark.filled else "cut"}" {place}/>'
        yield "</svg>"
