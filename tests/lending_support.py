"""The library of the worked example in docs/circulation.md."""

from tests.support import put
from workstation.circulation import calendar, policies, readers
from workstation.circulation.acts import Occasion
from workstation.circulation.readers import Reader

TITLES = ("Pedro Páramo", "Rayuela [edición crítica]", "Ficciones")


def on(day, branch="", overrule=False):
    return Occasion(f"2026-{day}", branch, overrule)


def work(title, *copies, mark="863.4 R85"):
    lines = [f"852 ## $b {branch} $h {mark} $p {code}" for code, branch in copies]
    return "\n".join(["008 260105s1990    mx            000 0 spa d", f"245 10 $a {title}.", *lines])


def open_library(catalogue):
    """Records 1 and 2 have copies 101 and 102; record 3 has 103 at CEN and 104 at SUR."""
    held = [("101", "CEN")], [("102", "CEN")], [("103", "CEN"), ("104", "SUR")]
    put(catalogue, *(work(title, *copies) for title, copies in zip(TITLES, held, strict=True)))
    calendar.close(catalogue, ["saturday", "sunday", "2026-03-16"])
    policies.set_policy(catalogue, "student", "any", days=14, renewals=1, suspension=2)
    policies.set_policy(catalogue, "teacher", "any", days=14, fine=50)
    for card, name, category in (
        ("S1", "Quiroga, Inés", "student"),
        ("T1", "Ibáñez, Tomás", "teacher"),
        ("R2", "Segundo, Luis", ""),
        ("R3", "Tercero, Eva", ""),
    ):
        readers.add_reader(catalogue, Reader(0, card, name, category, email=f"{card.lower()}@example.org"))
    return catalogue
