import pytest

from tests.authority_support import catalogued, establish
from workstation.authority import references
from workstation.authority.validation import complete, heading_findings, propose, resolve
from workstation.errors import AsientoError
from workstation.intake.saving import save
from workstation.record.marc import Record
from workstation.store.authority import authorities

IFLA = "International Federation of Library Associations and Institutions"


def findings(catalogue, lines):
    return [(f.code, f.severity) for f in heading_findings(catalogue, Record.from_lines(lines))]


def test_a_rejected_name_is_replaced_and_the_reason_given(library):
    found = resolve(library, "Cárdenas, Magolo", "100")
    assert (found.status, str(found.field)) == ("replaced", "100 1# $a Cárdenas, Magdalena Sofía")
    assert "“Cárdenas, Magolo” is a rejected form" in str(found.message)


def test_case_and_accents_are_put_right_without_a_word(library):
    found = resolve(library, "educacion civíca", "650")
    assert (found.status, found.text, found.message) == ("established", "Educación cívica", None)


def test_an_equivalent_gives_the_heading_and_its_subdivisions(library):
    found = resolve(library, "Real property", "650")
    assert (found.text, found.subdivisions) == ("Bienes raíces", ("Impuestos", "Legislación", "Valuación"))


@pytest.mark.parametrize(("tag", "start"), [("110", "110 2#"), ("700", "710 2#"), ("650", "610 24")])
def test_an_acronym_gives_the_full_name_under_the_tag_of_a_body(library, tag, start):
    assert str(resolve(library, "IFLA", tag).field) == f"{start} $a {IFLA}"


def test_a_heading_comes_with_its_see_also_note_and_subdivision(library):
    found = resolve(library, "Cocaína", "650")
    assert (found.text, found.related, found.subdivisions) == ("Cocaína", ("Coca",), ("Industria",))
    assert found.notes[0].startswith("El alcaloide")


def test_a_homonym_writes_nothing_and_offers_its_meanings(library):
    found = resolve(library, "Papas", "650")
    assert (found.status, found.accepted, found.choices) == (
        "homonym",
        False,
        ("Iglesia Católica", "Patatas"),
    )


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ("mejico--historia--1910-1920", "651 #4 $a México $x Historia $y 1910-1920"),
        (
            "cocaina -- industria -- peru -- revistas",
            "650 #4 $a Cocaína $x Industria $z Perú $v Publicaciones periódicas",
        ),
        ("Neruda, Pablo, 1904-1973 -- Filosofia", "600 14 $a Neruda, Pablo, $d 1904-1973 $x Filosofía"),
    ],
)
def test_each_subdivision_is_validated_and_coded(library, typed, field):
    found = resolve(library, typed, "650")
    assert (found.accepted, str(found.field)) == (True, field)


def test_a_heading_that_lists_its_subdivisions_takes_no_other(library):
    assert "which takes: Industria" in str(resolve(library, "Cocaína -- Filosofía", "650").message)
    assert resolve(library, "Cocaína -- Industira", "650").near == ("Cocaína -- Industria",)


@pytest.mark.parametrize("typed", ["Testametos", "Xestamentos", "etstamentos"])
def test_an_unknown_heading_offers_near_matches(library, typed):
    found = resolve(library, typed, "650")
    assert (found.status, found.text, found.near[0]) == ("unknown", typed, "Testamentos")


def test_what_tells_two_words_apart_is_never_folded_away(catalogue):
    for text in ("Papa", "Papá", "Pena", "C"):
        establish(catalogue, text)
    assert [resolve(catalogue, typed, "650").text for typed in ("papá", "PAPA")] == ["Papá", "Papa"]
    assert [resolve(catalogue, typed, "650").status for typed in ("Peña", "C++")] == ["unknown", "unknown"]


def test_completion_gives_the_file_first_then_what_records_use(library):
    catalogued(library, "650 #4 $a Cocina", "650 #4 $a Pesticidas")
    assert [found.label for found in complete(library, "coc", "650")] == ["Coca", "Cocaína", "Cocina"]
    assert [found.label for found in complete(library, "pesti", "650")] == ["Pesticidas → Plaguicidas"]
    assert [found.text for found in complete(library, "cocaina -- ", "650")] == ["Cocaína -- Industria"]


def test_an_undefined_descriptor_warns_until_the_file_is_strict(catalogue):
    record = Record.from_lines("245 00 $a Gemelos\n100 1# $a Nadie, Ana\n650 #4 $a Gemelos")
    assert findings(catalogue, str(record)) == []
    establish(catalogue, "Partos")
    assert findings(catalogue, str(record)) == [("descriptor-undefined", "warning")]
    authorities.set_strict(catalogue, ["topic"], True)
    stopped = save(catalogue, record)
    assert (stopped.saved, [(f.code, f.place) for f in stopped.review.errors]) == (
        None,
        [("descriptor-undefined", 2)],
    )
    assert propose(catalogue, "Gemelos", "650").status == "provisional"
    assert save(catalogue, record).saved.number == 1


def test_strictness_is_chosen_for_each_file(library):
    authorities.set_strict(library, ["person"], True)
    assert findings(library, "100 1# $a Nadie, Ana\n650 #4 $a Gemelos") == [
        ("heading-undefined", "error"),
        ("descriptor-undefined", "warning"),
    ]


def test_another_thesaurus_is_not_judged_by_the_librarys_own(library):
    authorities.set_strict(library, ["topic"], True)
    assert findings(library, "650 #0 $a Real property.\n650 #7 $a Twins $2 fast\n653 ## $a gemelos") == []


def test_a_rejected_form_in_a_record_comes_with_its_fix(library):
    record = Record.from_lines("700 1# $a Cárdenas, Magolo, $e autora.")
    (finding,) = heading_findings(library, record)
    assert str(finding.fixed(record).fields[0]) == "700 1# $a Cárdenas, Magdalena Sofía, $e autora."


def test_proposing_a_subdivision_allows_it_under_that_heading_only(library):
    assert propose(library, "méxico -- Volcanes", "650").text == "México -- Volcanes"
    assert resolve(library, "México -- Volcanes", "650").field.tag == "651"
    assert not resolve(library, "Cuba -- Volcanes", "650").accepted


@pytest.mark.parametrize("typed", ["", " -- ", "¿?", "Papas"])
def test_what_is_no_heading_cannot_be_proposed(library, typed):
    before = authorities.count(library)
    with pytest.raises(AsientoError):
        propose(library, typed, "650")
    assert authorities.count(library) == before


def test_references_for_searching(library):
    assert references.redirect(library, "mejico -- Historia", "subject") == ["México -- Historia"]
    assert references.redirect(library, "Godoy Alcayaga, Lucila", "author") == [
        "Mistral, Gabriela, 1889-1957"
    ]
    assert references.redirect(library, "México", "subject") == []
    assert references.rejected_forms(library, ["Patatas"], "subject") == ["Potatoes"]
    assert references.narrower(library, "Medicina") == ["Histeria", "Perinatología"]
    assert "Perinatología" in references.narrower(library, "Science")


def test_no_printed_reference_leads_to_an_unused_heading(library):
    catalogued(library, "650 #4 $a Cocaína $x Industria", "650 #4 $a Plaguicidas")
    assert [(r.text, r.relation, r.targets) for r in references.references(library, "subject")] == [
        ("Coca", "see also", ("Cocaína",)),
        ("Cultivos", "see also", ("Plaguicidas",)),
        ("Ecología", "see also", ("Plaguicidas",)),
        ("Pesticidas", "see", ("Plaguicidas",)),
    ]


def test_a_search_under_a_rejected_form_finds_the_records_and_says_so(library, asiento):
    catalogued(library, "650 #4 $a Bienes raíces", "650 #4 $a Testamentos")
    found = asiento("search", "--descriptor", "Propiedad raíz", "--json")
    assert [record["number"] for record in found.json["records"]] == [1]
    assert "Bienes raíces" in found.err
