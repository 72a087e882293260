"""The ways a title may write a number: `100 años` is `Cien años`, and `siglo 20` is `siglo XX`."""

_SAME = (
    "1 i one first uno primer primero primera", "2 ii two second dos segundo segunda",
    "3 iii three third tres tercer tercero tercera", "4 iv four fourth cuatro cuarto cuarta",
    "5 v five fifth cinco quinto quinta", "6 vi six sixth seis sexto sexta",
    "7 vii seven seventh siete septimo septima", "8 viii eight eighth ocho octavo octava",
    "9 ix nine ninth nueve noveno novena", "10 x ten tenth diez decimo decima", "11 xi eleven eleventh",
    "12 xii twelve twelfth doce", "13 xiii thirteen thirteenth trece", "14 xiv fourteen fourteenth catorce",
    "15 xv fifteen fifteenth quince", "16 xvi sixteen sixteenth dieciseis",
    "17 xvii seventeen seventeenth diecisiete", "18 xviii eighteen eighteenth dieciocho",
    "19 xix nineteen nineteenth diecinueve", "20 xx twenty twentieth veinte", "21 xxi veintiuno",
    "30 thirty treinta", "40 forty cuarenta", "50 fifty cincuenta", "60 sixty sesenta", "70 seventy setenta",
    "80 eighty ochenta", "90 ninety noventa", "100 hundred cien", "1000 thousand mil",
)  # fmt: skip
_ORDINAL_ENDINGS = {"1": "st", "2": "nd", "3": "rd", "21": "st"}


def other_numerals(word: str) -> list[str]:
    """A single letter is more often an initial than a numeral, so it has none."""
    if len(word) == 1 and word.isalpha():
        return []
    return [other for other in _FORMS.get(word, ()) if other != word]


def _with_ordinal(digits: str, *others: str) -> tuple[str, ...]:
    return digits, *others, digits + _ORDINAL_ENDINGS.get(digits, "th")


_FORMS = {form: forms for forms in (_with_ordinal(*line.split()) for line in _SAME) for form in forms}
