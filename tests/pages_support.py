"""A small library with readers' accounts on, and reading its pages as a browser would."""

import re
from html.parser import HTMLParser

from tests.lending_support import open_library
from tests.support import put
from workstation.acquisitions import parties
from workstation.acquisitions.parties import Branch
from workstation.circulation import lending, pins
from workstation.publishing.site import WebSettings, keep_web_choices

PIN = "739215"
MARKUP = "<script>alert(\"x\")</script> & <b>'bold'</b> {{ 7*7 }}"
WORKS = (
    """008 260105s1949    ag            000 0 spa d
    020 ## $a 9788420633114 $c SECRET-PRICE
    100 1# $a Borges, Jorge Luis, $d 1899-1986.
    245 13 $a El Aleph : $b cuentos.
    264 #1 $a Buenos Aires : $b Losada, $c 1949.
    490 0# $a Prosistas de España y América ; $v 12
    520 ## $a Diecisiete cuentos sobre el infinito.
    541 ## $a SECRET-DONOR
    650 #4 $a Cuentos argentinos.
    650 #4 $a Infinito.
    852 ## $b CEN $h 863 BOR $p 201 $x SECRET-NOTE
    856 40 $u https://example.org/aleph?a=1&b=2
    856 40 $u javascript:alert(1)
    856 40 $u file:///etc/passwd""",
    """008 260105s1962    xxu           000 0 eng d
    100 1# $a Borges, Jorge Luis, $d 1899-1986.
    245 10 $a Labyrinths : $b cuentos in English.
    650 #4 $a Cuentos argentinos.
    852 ## $b SUR $h 863 BOS $p 202""",
    """008 260105s1999    mx            000 0 spa d
    100 1# $a Zapata, Ana.
    245 10 $a Tesis sobre los cuentos.
    502 ## $a Tesis (maestría).
    650 #4 $a Infinito.""",
    f"""100 1# $a {MARKUP}
    245 10 $a Marcado {MARKUP}
    490 0# $a {MARKUP}
    520 ## $a {MARKUP}
    650 #4 $a {MARKUP}
    852 ## $b {MARKUP} $h {MARKUP} $p 203
    856 40 $u https://example.org/"><script> $y {MARKUP}""",
    """100 1# $a Hiddenname, Ann.
    245 10 $a Hiddentitle cuentos.
    650 #4 $a Hiddensubject.
    650 #4 $a Infinito.
    852 ## $b CEN $h 863 BOQ $p 204
    942 ## $n 1""",
)
ALEPH, LABYRINTHS, THESIS, MARKED_UP, SUPPRESSED = range(4, 9)


def open_web_library(catalogue):
    """The library of `open_library`, in which S1 has copy 101 and T1 has 102, with the `WORKS`."""
    for code, name in (("CEN", "Central"), ("SUR", "Sur")):
        parties.save_branch(catalogue, Branch(code, name))
    put(open_library(catalogue), *WORKS)
    keep_web_choices(catalogue, WebSettings(True, "Welcome, all.", "Calle Mayor 12"), "Biblioteca del Sur")
    for card, copy in (("S1", "101"), ("T1", "102")):
        lending.lend(catalogue, card, copy)
        pins.give_pin(catalogue, card, PIN)
    return catalogue


class Seen(HTMLParser):
    """`text` is the page's; `links` are pairs of text and address; `tags` pairs of name and attributes."""

    def __init__(self, response):
        super().__init__()
        self.tags, self.links, self._texts, self._link = [], [], [], None
        self.feed(response.text)
        self.text = " ".join("".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "a":
            self._link = len(self._texts), dict(attributes)["href"]

    def handle_endtag(self, tag):
        if tag == "a":
            start, address = self._link
            self.links.append((" ".join("".join(self._texts[start:]).split()), address))

    def handle_data(self, text):
        self._texts.append(text)

    def link(self, start):
        return next(address for text, address in self.links if text.startswith(start))

    @property
    def records(self):
        found = (re.fullmatch(r".*/record/(\d+)", address) for _text, address in self.links)
        return [int(one[1]) for one in found if one]


def seal_of(response):
    return [tag["value"] for _name, tag in Seen(response).tags if tag.get("name") == "seal"][-1]


def sign_in(web, card="S1", pin=PIN, **more):
    form = {"seal": seal_of(web.get("/account/sign-in")), "card": card, "pin": pin, **more}
    return web.post("/account/sign-in", data=form)


def post(web, path, **form):
    return web.post(path, data={"seal": seal_of(web.get("/account")), **form})
