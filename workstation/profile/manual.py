"""The pages of the on-screen manual."""

from workstation.language import language
from workstation.record.text import fold
from workstation.resources import help_path


def manual_page(name: str) -> str:
    return help_path(language(), "manual", f"{name}.md").read_text(encoding="utf-8")


def manual_contents() -> list[tuple[str, str]]:
    """Each page's title and name: the opening page, then the others by title."""
    names = [path.stem for path in help_path(language(), "manual").glob("*.md")]
    pages = [(manual_page(name).partition("\n")[0].lstrip("# "), name) for name in names]
    return sorted(pages, key=lambda page: (page[1] != "start", fold(page[0])))
