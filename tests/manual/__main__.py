"""Renews the manual's output and screenshots from the running product: `make manual`.

It needs Chromium and poppler's pdftoppm. The SVG diagrams are drawn, and are not renewed.
"""

import os
import shutil
import subprocess
from contextlib import chdir
from tempfile import TemporaryDirectory

from playwright.sync_api import expect, sync_playwright

from bench import Records, Simulation
from bench.cli.entry import execute
from tests.browser.operating import answer, give_serial, prompted, scan
from tests.manual.pages import PAGES, ROOT, followed
from tests.serving import serving

PICTURES = ROOT / "docs" / "pictures"
OPERATOR = "Shift 1"


def protocol():
    command = ["pdftoppm", "-png", "-r", "90", "-singlefile", "117.pdf", PICTURES / "protocol"]
    subprocess.run(command, check=True)


def control_chart():
    shutil.copy("chart.png", PICTURES / "control-chart.png")


def panel():
    execute(["parts", "add", "spring.toml"])
    execute(["parts", "approve", "SP-28"])
    site = Simulation(specimen={"rate_sd": 0.02})
    with Records() as records, serving(site, records) as served, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1024, "height": 768})
        page.goto(served.url)
        scan(page, OPERATOR, "SP-28")
        expect(page.locator("#limits")).to_contain_text("Force 1")
        scan(page, "118", "6", "")
        for unit in (1, 2, 3):
            give_serial(page, unit, f"118-{unit}")
            if unit == 1:
                answer(page, "clear")
            answer(page, "load")
        prompted(page, "serial")
        page.screenshot(path=PICTURES / "panel.png")
        browser.close()


AFTER = {"tutorial.md": (protocol, panel), "statistics.md": (control_chart,)}

if __name__ == "__main__":
    os.environ |= {"QCBENCH_DATA": "data", "QCBENCH_LANG": "en", "LOGNAME": OPERATOR}
    for page in PAGES:
        with TemporaryDirectory() as folder, chdir(folder):
            page.write_text(followed(page), encoding="utf-8")
            for take_picture in AFTER.get(page.name, ()):
                take_picture()
