"""The pages in Chromium, with axe-core as the judge of accessibility."""

import shutil

import pytest

from tests.pages_support import ALEPH, MARKED_UP, MARKUP, PIN, open_web_library
from workstation.circulation import accounts, pins, reserving, self_service

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
sync_api = pytest.importorskip("playwright.sync_api")
axe = pytest.importorskip("axe_playwright_python.sync_playwright")

OFFLINE = (
    "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings",
    "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)  # fmt: skip
KINDS = (
    "/", "/search?q=cuentos+borjes&narrow=1", "/search?q=cuentos&language=spa",
    "/search?q=zzqq&author=borges", '/search?q="a', "/advanced", "/record/1", f"/record/{ALEPH}",
    f"/record/{MARKED_UP}", "/browse/descriptor", "/browse/shelf?from=863+BOR", "/new", "/help", "/nowhere",
    "/account/sign-in", "/account?done=pin", "/account/reserve/3", "/account/suggest", "/account/pin",
)  # fmt: skip


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


@pytest.fixture
def tab(library, web):
    """Playwright keeps an event loop running, so it must end before the next asynchronous test."""
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        yield lambda **options: browser.new_page(base_url=str(web.base_url), **options)
        browser.close()


def enter(page):
    page.locator("#card").fill("S1")
    page.locator("#pin").fill(PIN)
    page.locator("#pin").press("Enter")
    page.wait_for_url("**/account")


def test_a_reader_on_a_phone_without_javascript_searches_signs_in_and_renews(library, web, tab):
    page, asked = tab(java_script_enabled=False, viewport={"width": 360, "height": 700}), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/")
    page.get_by_role("searchbox").fill("cuentso")
    page.get_by_role("button", name="Search").click()
    page.get_by_text("Narrow the results").click()
    page.get_by_role("link", name="1949").click()
    page.get_by_role("link", name="El Aleph").click()
    sync_api.expect(page.get_by_role("row", name="863 BOR")).to_contain_text("On the shelf")
    page.get_by_role("link", name="My account").click()
    enter(page)
    due = accounts.account(library, "S1").loans[0].loan.due
    page.get_by_role("button", name="Renew").click()
    sync_api.expect(page.get_by_role("status")).to_contain_text("The loan is renewed")
    assert accounts.account(library, "S1").loans[0].loan.due > due
    page.get_by_role("button", name="Sign out").click()
    sync_api.expect(page.get_by_role("status")).to_contain_text("signed out")
    assert [url for url in asked if not url.startswith(str(web.base_url))] == []


def test_markup_is_shown_and_the_content_policy_blocks_nothing_of_ours(tab):
    page, complaints = tab(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("dialog", lambda dialog: complaints.append(dialog.dismiss()))
    page.goto(f"/record/{MARKED_UP}")
    assert page.locator("h1").inner_text() == f"Marcado {MARKUP}"
    page.goto("/search?q=cuentos")
    sync_api.expect(page.get_by_role("link", name="1949")).to_be_visible()
    page.emulate_media(media="print")
    sync_api.expect(page.get_by_role("link", name="1949")).to_be_hidden()
    assert complaints == []


@pytest.mark.parametrize(("scheme", "width", "locale"), [("light", 360, "es"), ("dark", 1200, "en")])
def test_axe_finds_nothing_serious_and_nothing_overflows(library, tab, scheme, width, locale):
    reserving.reserve(library, "S1", 2)
    self_service.suggest_purchase(library, pins.sign_in(library, "S1", PIN), "Vidas secas")
    page = tab(color_scheme=scheme, viewport={"width": width, "height": 800}, locale=locale)
    page.goto("/account")
    enter(page)
    judge, faults = axe.Axe(), []
    for path in KINDS:
        page.goto(path)
        found = judge.run(page).response["violations"]
        faults += [(path, one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] != "minor"]
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
    assert faults == []
