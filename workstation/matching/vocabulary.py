"""Folded words that matching treats apart, in English, Spanish, Portuguese and French."""

import re


def _listed(text: str) -> frozenset[str]:
    return frozenset(text.split())


PREPOSITIONS = _listed(
    "as at by for from in into of on to with al de del en para por sobre "
    "ao com da das do dos em na nas nos au aux des du pour sur"
)
SMALL_WORDS = PREPOSITIONS | _listed(
    "a an and or the e el la las lo los o u un una y os um uma et le les une"
)
NAME_PARTICLES = _listed("de del la las los da das dos van von der den y jr sr ii iii et al")
IMPRINT_WORDS = SMALL_WORDS | _listed(
    "ed eds edit editorial editoriales ediciones edicion editores editor editora edicoes editions grupo "
    "press publishing publishers publisher pub publications books libros libreria company co inc ltd sa cia "
    "universidad university universidade univ u s us l n sl sn "
    "place publication lugar publicacion not identified no identificado"
)
MEETING_WORDS = _listed(
    "conference conf proceedings proc symposium workshop congress "
    "congreso conferencia simposio jornadas actas coloquio encuentro congresso anais"
)
PERIODICAL_WORDS = _listed(
    "journal j transactions trans record rec bulletin review letters magazine revista rev boletin bol revue"
)
HOST_WORDS = MEETING_WORDS | PERIODICAL_WORDS | _listed("international internacional int intl annual")
SUPPLEMENT_WORDS = _listed(
    "addendum addenda erratum errata corrigendum corrigenda correction corrections supplement appendix "
    "appendices appendixes reply comment comments rejoinder workbook solutions "
    "suplemento apendice apendices anexo anexos erratas respuesta solucionario"
)
"""Words that make a title name a companion to the work rather than the work."""
COMPANION_WORDS = SUPPLEMENT_WORDS | _listed(
    "teacher teachers instructors exercises summary abridged draft index atlas tables "
    "maestro profesor docente ejercicios cuaderno resumen abreviada borrador indice tablas cuadros"
)
"""In a subtitle that only one record has, these may or may not mean a publication apart."""
STOCK_WORDS = _listed(
    "editorial editor editors editores guest chair chairs president presidents presidente director "
    "note notes nota notas message mensaje letter letters carta cartas foreword preface prefacio prologo "
    "introduction introduccion introducao presentacion apresentacao column columna book books libros "
    "review reviews resena resenas resenha news noticias announcements abstracts resumenes obituary "
    "contents sumario annual anual final progress technical tecnico report informe relatorio memoria "
    "memorias labores actividades proceedings actas bulletin boletin obras obra works complete completas "
    "selected escogidas poems poemas poesia poesias cuentos ensayos essays antologia"
)
"""A title made only of these names a kind of writing, not one work."""

_COUNTING = (
    "i one first uno primer primero primera primeiro primeira premier premiere",
    "ii two second segundo segunda deuxieme",
    "iii three third tres tercer tercero tercera terceiro terceira troisieme",
    "iv four fourth cuatro cuarto cuarta quarto quarta",
    "v five fifth cinco quinto quinta",
    "vi six sixth seis sexto sexta",
    "vii seven seventh siete septimo septima setimo setima",
    "viii eight eighth ocho octavo octava oitavo oitava",
    "ix nine ninth nueve noveno novena",
    "x ten tenth diez decimo decima",
    "xi eleven eleventh undecimo undecima",
    "xii twelve twelfth doce duodecimo duodecima",
)
_MONTHS = (
    "january jan enero janeiro", "february feb febrero fevereiro", "march marzo", "april apr abril",
    "may mayo maio", "june junio junho", "july julio julho", "august aug agosto",
    "september sept septiembre setiembre setembro", "october oct octubre outubro",
    "november nov noviembre novembro", "december dec diciembre dezembro",
)  # fmt: skip
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc")
_VALUES = {
    **{_TENS[value // 10] + _UNITS[value % 10]: str(value) for value in range(13, 100) if value != 50},
    **{word: str(value) for value, spellings in enumerate(_COUNTING, 1) for word in spellings.split()},
    **{word: spellings[:3] for spellings in _MONTHS for word in spellings.split()},
}
_DIGITS = re.compile(r"\d+")


def significant(words: list[str]) -> list[str]:
    return [word for word in words if word not in SMALL_WORDS] or words


def numerals(words: list[str]) -> list[str]:
    """The numbers and months among these words, one spelling each: `2nd`, `II` and `segunda` are 2."""
    found = []
    for word in words:
        if word in _VALUES:
            found.append(_VALUES[word])
        elif not word.isalpha():
            found += [digits.lstrip("0") or "0" for digits in _DIGITS.findall(word)]
    return found
