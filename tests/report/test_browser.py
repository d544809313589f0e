"""The railway bridge's report in headless Chromium."""

import shutil

import pytest

import sizer
from tests.command import ROOT
from tests.report.cases import Page, html_report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
A4_TEXT = {"width": 688, "height": 1000}  # in CSS pixels, within the margins

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")


def click_on(page, shape):
    """As a reader does, on the middle of the shape."""
    shape.evaluate("shape => shape.scrollIntoView({block: 'center'})")
    box = shape.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_a_checker_follows_the_drawing_to_the_calculations(tmp_path):
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    result = sizer.check(ROOT / "problems" / "railway-bridge.toml")
    html, report = html_report(result), tmp_path / "bridge.html"
    Page(html).assert_sound()
    report.write_text(html, encoding="utf-8")
    messages, requests = [], []
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
        page.on("console", lambda message: messages.append(message.text))
        page.on("pageerror", lambda error: messages.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        target = page.locator(":target")

        # The end diagonals are mirror images: one is worked in print, and the other is folded away.
        for member in ("main/14", "main/27"):
            click_on(page, page.locator(f"svg a:has(> title:text-matches('^{member}: ')) path"))
            playwright.expect(target).to_contain_text(member)
            governing = target.locator(".governs").first
            playwright.expect(governing).to_be_in_viewport()
            playwright.expect(target).to_contain_text("flexural buckling")
            playwright.expect(governing).to_contain_text("bending under its own weight")
            playwright.expect(governing).to_contain_text("first axle")

        click_on(page, page.locator("svg a:has(> title:text-matches('^main/B1: ')) circle"))
        playwright.expect(target).to_contain_text("Joint main/B1")
        playwright.expect(target.locator("circle.bolt").first).to_be_in_viewport()

        page.emulate_media(media="print")
        page.set_viewport_size(A4_TEXT)
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT["width"]
    assert messages == []
    assert requests == [report.as_uri()]
