import subprocess

import pytest

from tests.support import judge


@pytest.fixture
def poppler():
    """Runs one of poppler's programs, which must find nothing wrong with the file."""

    def run(program, *arguments):
        done = subprocess.run(
            [judge(program), *map(str, arguments)], capture_output=True, text=True, check=True
        )
        assert done.stderr == ""
        return done.stdout

    return run


@pytest.fixture
def pdf_text(poppler):
    """The text of a PDF in the order it was drawn, with form feeds between pages."""
    return lambda path: poppler("pdftotext", "-raw", path, "-")
