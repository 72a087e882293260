"""The MARC code lists, with their names in English, Spanish and French. Each is read when first needed."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from workstation.language import language
from workstation.resources import data_path

CODE_LISTS = ("countries", "languages", "areas", "relators")


class Code(NamedTuple):
    code: str
    en: str
    es: str
    fr: str
    obsolete: bool

    @property
    def name(self) -> str:
        return self.es if language() == "es" else self.en


@cache
def code_list(name: str) -> Mapping[str, Code]:
    """Countries are keyed without a trailing blank (`sp`); areas with all their hyphens (`a-af---`)."""
    lines = data_path("codes", f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines[1:])
    return {code: Code(code, en, es, fr, status == "obsolete") for code, status, en, es, fr in rows}
