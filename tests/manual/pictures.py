"""Makes the manual's pictures from the demonstration's made-up data: `make manual`.

It needs Chromium and poppler's pdftoppm. It finds pages by their addresses and fields by their
types, and takes the top of the window, so that a new layout or wording does not break it.
"""

import io
import re
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.chromium import QUIET, chromium_path
from tests.installation import ROOT, Installation

WINDOW = {"width": 1200, "height": 860}
COLOURS = 256
NEED = {"m0": "50000", "stated": "m0", "unit": "h", "items": 40, "days": "1 year"}
NEED |= {"alpha": "10%", "beta": "10%", "d": 2}


def main():
    if not (chromium_path() and shutil.which("pdftoppm")):
        sys.exit("The pictures need Chromium and pdftoppm on the PATH.")
    with TemporaryDirectory() as folder:
        printed = Installation(Path(folder)).run("demo", "--no-serve").stdout
        login = re.search(r"(administration@\S+) +password (\S+)", printed).groups()
        demo = Installation(Path(folder) / "demo")
        first_page = ["pdftoppm", "-png", "-r", "96", "-singlefile", demo.home / "report.pdf"]
        save("report", subprocess.run(first_page, capture_output=True, check=True).stdout)
        ((campaign,),) = demo.query("SELECT id FROM campaigns_campaign WHERE name LIKE '%routers%'")
        with demo.serving("--no-worker") as server, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)
            page = browser.new_page(base_url=server.url, viewport=WINDOW, locale="en-GB")
            try:
                sign_in(page, *login)
                photograph_pages(page, f"/campaigns/{campaign}/")
            except Exception:
                print(server.log, file=sys.stderr)
                raise


def visit(page, url):
    response = page.goto(url)
    assert response.ok, f"{url} answered {response.status}"


def sign_in(page, email, password):
    visit(page, "/")
    page.locator("main input[type=email], main input[name=username]").fill(email)
    page.locator("input[type=password]").fill(password)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def photograph_pages(page, campaign):
    for name, url in (("campaign", campaign), ("planner", f"/planner/?{urlencode(NEED)}")):
        visit(page, url)
        photograph(page, name)
    visit(page, f"{campaign}uploads/new/")
    chooser = page.locator("input[type=file]")
    chooser.set_input_files({"name": "tickets.csv", "mimeType": "text/csv", "buffer": tickets()})
    with page.expect_navigation(url=re.compile(r"/uploads/\d+/")):
        chooser.evaluate("input => input.form.requestSubmit()")
    photograph(page, "import")


def tickets():
    """Two made-up failures of the demonstration's routers, in the last week."""
    rows = ["Ticket,Serial,Failed at,Restored,Description"]
    for number, days, words in ((9, 5, "No output on the 12 V rail"), (14, 3, "Fan stalled")):
        day = f"{datetime.now(UTC) - timedelta(days):%Y-%m-%d}"
        rows.append(f"T-{100 + number},AR-{number:04d},{day} 08:30,{day} 16:00,{words}")
    return "\n".join(rows).encode()


def photograph(page, name):
    page.wait_for_load_state("networkidle")  # charts and fonts come later
    page.mouse.move(0, 0)
    save(name, page.screenshot())


def save(name, png):
    """With few colours, which makes the file several times smaller."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    path = ROOT / "docs" / f"{name}.png"
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE).save(
        path, optimize=True
    )
    print(f"{path.relative_to(ROOT)}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
