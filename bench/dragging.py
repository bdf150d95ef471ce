"""How soon the page follows a drag."""

import statistics
import sys

from selenium.webdriver import ActionChains
from timing import ROOT, table

sys.path.append(str(ROOT / "tests/support"))
from served import Page, Server, chromium

HANDLES = {
    "wall": "model.batter",
    "river-wall": "model.batter",
    "tiers": "model.batter",
    "cutting": "model.ground.surface.2.0",
}
# Notes how long after the last move the page is painted with new text, and then with its verdict.
STOPWATCH = """
const [text, verdict] = ["text", "verdict"].map((id) => document.getElementById(id));
let start, before, seen;
addEventListener("pointermove", (event) => {
  [start, before, seen, window.times] = [event.timeStamp, text.value, 0, []];
}, true);
const frame = () => {
  if ([text.value !== before, !verdict.textContent.includes("…")][seen]) {
    seen += 1;
    setTimeout(() => times.push(performance.now() - start));
  }
  requestAnimationFrame(frame);
};
frame();
"""


def times_of(page: Page, key: str) -> list[list[float]]:
    page.browser.execute_script(STOPWATCH)
    ActionChains(page.browser, duration=0).click_and_hold(page.handle(key)).perform()
    found = []
    for move in range(10):
        ActionChains(page.browser, duration=0).move_by_offset(-8 if move % 2 else 8, 0).perform()
        found.append(page.wait(lambda: page.browser.execute_script("return times.length > 1 && times")))
    ActionChains(page.browser).release().perform()
    return found


def following_a_drag() -> str:
    rows = []
    with chromium() as browser:
        for name, key in HANDLES.items():
            with Server(ROOT / f"scenes/{name}.toml") as server:
                columns = zip(*times_of(Page(browser, server), key), strict=True)
            cells = [f"{statistics.median(times):.0f} ms, {max(times):.0f} ms" for times in columns]
            rows.append([f"`scenes/{name}.toml`", *cells])
    return table(["scene", "the drawing and its checks", "the slip surfaces and the verdict"], rows)
