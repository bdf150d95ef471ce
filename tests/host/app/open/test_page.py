"""The page of `jakago open`, in a real browser."""

import json
import tomllib
from pathlib import Path

import pytest
from design import BLOCK, Checks
from manual import examples
from program import Run, summary
from selenium.webdriver import ActionChains, Keys
from served import Page, Server

SCENE = Path("wall.toml")
WORDS = """</textarea><img src=x onerror="document.title='ran'">蛇籠 & 'it'"""


@pytest.fixture
def page(browser):
    SCENE.write_text(BLOCK)
    with Server(SCENE) as server:
        yield Page(browser, server)
        browser.get("about:blank")


def model(page):
    return tomllib.loads(page.text)["model"]


def press(page, *keys):
    page.browser.switch_to.active_element.send_keys(*keys)
    page.settle()


def test_tutorials_wall_is_made_from_a_template_sized_simulated_and_saved(browser):
    with Server() as server:
        page = Page(browser, server)
        page.click("gravity-wall", "add/course")
        page.drag("model.courses.0.width", -0.45)
        page.drag("model.foundation.embedment", 0, 0.2)
        page.drag("model.backfill.surcharge", 0, 5e3 / 4e4)
        for key in ("model.foundation.berm", "model.earthquake", "model.design_life"):
            page.reveal(key)
        page.click("checks/fold", "materials/fold", "materials.sand/fold")
        page.reveal("checks.bulge")
        for key, words in {
            "title": "Road on a hillside",
            "model.length": "20",
            "model.backfill.wall_friction": "22",
            "model.foundation.slope": "15",
            "model.foundation.berm": "1",
            "model.earthquake.horizontal": "0.1",
            "model.design_life.years": "30",
            "checks.code": "eurocode-7-da1",
            "checks.bulge": "50",
            "materials.sand.friction": "32",
        }.items():
            page.type(key, words)
        typed = examples("tutorial", "toml")[0]
        assert model(page) == tomllib.loads(typed)["model"]
        assert Checks(page.text)["list"] == Checks(typed)["list"]
        assert page["verdict"].text.startswith("fails")

        page.click("size")
        page.wait(lambda: page["verdict"].text.startswith("passes"))
        assert [course["width"] for course in model(page)["courses"]] == ["2 m", "1.5 m", "1 m"]
        page.click("run")
        page.wait(lambda: page.all("#shape[data-stale=false]"))
        assert page["verdict"].text == "passes\nby the checks and the simulation"
        page.type("name", "site.toml")
        page.click("save")
        assert Path("site.toml").read_text() == page.text
        page.drag("model.courses.2.width", -0.5)
        assert page.all("#shape[data-stale=true]") and "simulation" not in page["verdict"].text

        events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
        asked = {
            one["params"]["request"]["url"] for one in events if one["method"] == "Network.requestWillBeSent"
        }
        assert all(url.startswith((server.url, "data:", "chrome")) for url in asked)
        assert browser.get_log("browser") == []
        browser.get("about:blank")
    shown, solved = summary("results/wall/page-run"), Run(Path("site.toml").read_text()).summary
    assert (shown["state_hash"], shown["wall"]) == (solved["state_hash"], solved["wall"])


def test_keyboard_moves_a_handle_undoes_and_saves(page):
    page.browser.execute_script("arguments[0].focus()", page.handle("model.courses.0.width"))
    press(page, Keys.ARROW_RIGHT)
    assert page.text == BLOCK.replace("width=2,", "width=2.5,")
    press(page, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    assert model(page)["courses"][0]["width"] == 3.5
    press(page, Keys.CONTROL, "zzz")
    assert page.text == BLOCK
    press(page, Keys.CONTROL, "ys")
    assert SCENE.read_text() == BLOCK.replace("width=2,", "width=2.5,")


def test_a_drag_through_many_places_is_one_step_of_undoing(page):
    hand = ActionChains(page.browser, duration=0).click_and_hold(page.handle("model.backfill.surcharge"))
    for _ in range(5):
        hand.move_by_offset(0, -8).pause(0.05)
    hand.release().perform()
    page.settle()
    assert "surcharge" in page.text
    page.click("undo")
    assert page.text == BLOCK


def test_choosing_a_check_shows_its_mechanism_and_arithmetic(page):
    page.all('.check[data-key="sliding"]')[0].click()
    page.settle()
    assert (
        page.all("#drawing .body")
        and "102.0" in page["arithmetic"].text
        and "27.0" in page["arithmetic"].text
    )


def test_us_units_and_japanese(page):
    page.click("us", "ja", "model.courses.0/fold")
    assert page["model.courses.0.height"].get_property("value") == "9.84252"
    page.type("model.courses.0.height", "９")
    page.drag("model.courses.0.width", 0.7)
    assert model(page)["courses"] == [{"width": "9 ft", "height": "9 ft"}]
    assert "滑動" in page["checks"].text and page["save"].text == "保存" and "9 ft" in page["drawing"].text


def test_an_error_stands_beside_its_field_and_the_page_goes_on(page):
    page.type("model.length", "3 kPa")
    assert (
        page.all('.field[data-key="model.length"] .error')
        and page["verdict"].text == "The scene has an error"
    )
    page.click("run")
    page.wait(lambda: page.all("#results .error"))
    page.click("undo", "tab/text")
    page["text"].send_keys("[[")
    page.settle()
    assert page["verdict"].text == "The scene has an error" and not page.all(".check")
    page["text"].send_keys(Keys.BACKSPACE * 2)
    page.settle()
    assert page.text == BLOCK and page.all(".check") and not page.all("#side .error, #inputs .error")


def test_a_run_is_stopped_even_after_reloading_and_a_wall_that_falls_is_shown_to_fail(page):
    page.choose("model.section", "false")
    page.type("model.length", "20")
    page.click("run", "stop")
    page.wait(lambda: page.all("#outcome"))
    page.click("run")
    page.wait(lambda: page.all("#stop"))
    page.browser.refresh()
    page.click("stop")
    page.wait(lambda: page.all("#outcome"))
    assert page["outcome"].text == "interrupted"
    page.drag("model.courses.0.width", -1.5)
    page.click("run")
    page.wait(lambda: page.all("#run") and "collapsed" in page["results"].text)
    assert page["verdict"].text.startswith("fails")
    page.click("undo")
    assert page.text == BLOCK and "stale" in page["results"].text


def test_a_scan_gives_its_chart_and_the_sheet_opens(page):
    page.click("scan")
    page.choose("scan/key", "materials.sand.friction")
    page.click("scan/start")
    page.wait(lambda: [chart for chart in page.all("#results img") if chart.get_property("naturalWidth")])
    page.click("sheet")
    (link,) = page.wait(lambda: page.all('#results a[href*="page-check/calculation"]'))
    assert page.all('#results a[href$="section.dxf"]')
    page.browser.get(link.get_property("href"))
    assert "102.0" in page.all("body")[0].text


def test_a_change_on_the_disk_is_taken_up_and_never_overwritten_unasked(page):
    SCENE.write_text(BLOCK + "batter = 3\n")
    page.wait(lambda: page["model.batter"].get_property("value") == "3")
    page.type("model.batter", "4")
    SCENE.write_text(BLOCK + "batter = 5\n")
    page.click("save")
    assert page["overwrite"] and (model(page)["batter"], SCENE.read_text()) == (4, BLOCK + "batter = 5\n")
    page.click("load")
    assert model(page)["batter"] == 5
    page.click("undo")
    SCENE.write_text(BLOCK + "batter = 6\n")
    page.click("overwrite")
    assert SCENE.read_text() == BLOCK + "batter = 4\n"


def test_users_text_stays_text(page):
    name = json.dumps(WORDS, ensure_ascii=False)
    scene = BLOCK.replace("materials.sand", f"materials.{name}").replace('"sand"', name)
    SCENE.write_text(
        f"title = {name}\n{scene}\n[[situations]]\nname = {name}\nset.'model.backfill.surcharge' = 5e3\n"
    )
    page.wait(lambda: page["title"].get_property("value") == WORDS and page.settle())
    for check in ("sliding", "slip surface"):
        page.all(f'.check[data-key="{check}"]')[0].click()
        page.settle()
        assert page["arithmetic"].text and not page.all("img")
    assert WORDS in page["drawing"].text and WORDS in page["checks"].text
    page.type("model.length", "<img src=x>")
    assert "<img src=x>" in page["side"].text and not page.all("img") and "ran" not in page.browser.title
