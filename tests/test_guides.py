"""The guides and the READMEs, followed as a newcomer would; and the links of every page."""

import re
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import httpx
import pytest

from screens.main import SCREEN_COMMANDS
from tests.support import ROOT
from tests.terminal import PROGRAM, Terminal
from workstation.language import translations

GUIDES = {"en": "docs/getting-started.md", "es": "docs/primeros-pasos.md"}
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("help/*/manual/*.md")])
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


def commands(page):
    lines = "\n".join(FENCED.findall((ROOT / page).read_text())).splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"asiento\b", line)]


def verb(arguments):
    return verb(arguments[2:]) if arguments[:1] in (["--catalogue"], ["--lang"]) else "".join(arguments[:1])


def open_screen(arguments):
    with Terminal(*arguments) as terminal:
        terminal.shows("F1 ")
        terminal.shows(" Asiento  ")


def serve(arguments):
    with subprocess.Popen(
        [PROGRAM, *arguments, "--port", "0"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            said = server.stdout.readline()
            assert (address := re.search(r"http://127\.0\.0\.1:\d+/", said)), said
            assert "/record/1" in httpx.get(f"{address[0]}new", trust_env=False, timeout=30).text
        finally:
            server.send_signal(signal.SIGINT)


def run(arguments):
    done = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    # The example lists have a duplicate on purpose, and an import that holds a record exits with 1.
    assert done.returncode == (verb(arguments) == "import"), f"{arguments}: {done.stderr}"
    if verb(arguments) == "import":
        assert re.findall(r"\d+", done.stdout)[:3] == ["6", "5", "1"]
    if verb(arguments) == "search":
        assert re.search("Austen|Rulfo", done.stdout), f"{arguments} finds nothing"
    if "-o" in arguments:
        assert Path(arguments[-1]).read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("page", [*GUIDES.values(), "README.md", "README.es.md"])
def test_the_commands_work_in_their_order(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TMUX", raising=False)
    given = commands(page)
    assert {"", "new", "import", "search", "index", "serve", "backup"} <= set(map(verb, given))
    steps = dict.fromkeys(("", *SCREEN_COMMANDS), open_screen) | {"serve": serve}
    for arguments in given:
        steps.get(verb(arguments), run)(arguments)


@pytest.mark.parametrize("language", GUIDES)
def test_what_a_guide_says_to_choose_is_called_so_on_screen(language):
    spanish = translations("es")
    known = set(spanish.values() if language == "es" else spanish)
    for worksheet in (ROOT / "data" / "worksheets").glob("*.toml"):
        known.update(re.findall(rf'\b{language} = "(.*?)"', worksheet.read_text()))
    after_installing = (ROOT / GUIDES[language]).read_text().partition("\n## 2.")[2]
    labels = set(re.findall(r"\*\*(.+?)\*\*", after_installing, re.DOTALL))
    assert labels
    assert labels - known == set()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_relative_link_leads_somewhere():
    links = [
        (page, page.parent / (file or page.name), anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", FENCED.sub("", page.read_text()))
    ]
    assert len(links) > len(PAGES)
    dead = [
        f"{page.relative_to(ROOT)}: {target.name}#{anchor}"
        for page, target, anchor in links
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert dead == []


def test_the_readmes_list_every_page_of_the_manual():
    for readme in ("README.md", "README.es.md"):
        listed = set(re.findall(r"\(docs/([\w-]+\.md)", (ROOT / readme).read_text()))
        assert {page.name for page in ROOT.glob("docs/*.md")} - listed <= {"getting-started.md"}
