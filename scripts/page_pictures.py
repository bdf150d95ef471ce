"""Takes the manual's pictures of the page, and of the sheet, with the tutorial's wall."""

import os
import sys
import tempfile
from pathlib import Path

from manual import ROOT, examples

sys.path.append(str(ROOT / "tests/support"))
from served import Page, Server, chromium

PICTURES = ROOT / "docs/pictures"


def main() -> None:
    Path("site.toml").write_text(examples("tutorial", "toml")[0])
    with chromium() as browser, Server("site.toml") as server:
        page = Page(browser, server)
        page.all(".check")[0].click()
        page.settle()
        browser.save_screenshot(PICTURES / "first-guess.png")
        page.all(".check")[0].click()
        page.click("size")
        page.wait(lambda: page["verdict"].text.startswith("passes"))
        page.click("run")
        page.wait(lambda: page.all("#shape"))
        page.click("save")
        browser.save_screenshot(PICTURES / "page.png")
        browser.get(Path("results/site/page-size/calculation.html").resolve().as_uri())
        size = {"width": 900, "height": 1100, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        browser.save_screenshot(PICTURES / "sheet.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
