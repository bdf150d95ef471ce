"""The report, in a real browser."""

import base64
import json
from pathlib import Path

import pytest
from program import SCENES, Run, jakago, with_changes
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

NAME = """</script><b>蛇籠 & "擁壁"</b>  it's"""
COLOURS = """const {data} = arguments[0].getContext('2d').getImageData(0, 0, arguments[0].width, arguments[0].height - 110);
return new Set(new Uint32Array(data.buffer)).size;"""


def opened(browser, folder, name="report.html"):
    """The report's text, once it has loaded with no message and no request."""
    address = (folder / name).resolve().as_uri()
    browser.get(address)
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {
        event["params"]["request"]["url"]
        for event in events
        if event["method"] == "Network.requestWillBeSent"
    }
    assert {url for url in asked if not url.startswith(("data:", "chrome"))} == {address}
    for canvas in browser.find_elements(By.TAG_NAME, "canvas"):
        assert browser.execute_script(COLOURS, canvas) > 2
    text = browser.find_element(By.TAG_NAME, "body").text
    assert "nan" not in text.lower().split()
    return text


def test_wall_report_has_every_part_and_keeps_text_as_typed(browser):
    quoted = json.dumps(NAME, ensure_ascii=False)
    run = Run(
        "wall",
        "model.section=true",
        "model.element_size=0.5",
        "stages=[{analysis='safety'}]",
        "checks.sliding=3",
        f"title={quoted}",
        f"probes.0.name={quoted}",
    )
    text = opened(browser, run.folder)
    assert browser.find_element(By.TAG_NAME, "h1").get_attribute("textContent") == NAME
    assert browser.find_elements(By.TAG_NAME, "b") == []
    verdict = browser.find_element(By.CLASS_NAME, "verdict").text
    assert "fails its checks" in verdict
    assert "What governs is sliding: 2.55" in verdict
    assert f"{run.summary['safety_factor']:.2f}" in text
    shown = [heading for heading in browser.find_elements(By.TAG_NAME, "h2") if heading.is_displayed()]
    headings = [heading.text.split(",")[0] for heading in shown]  # the calculation sheet is folded away
    assert headings == [
        *("Section", "Checks", "Deformed shape", 'Strength reduction in the stage "stage 1"'),
        *("Mechanism", "Forces", "Load curves"),
        *("Convergence", "Inputs", "Assumptions", "Warnings"),
    ]

    solid = browser.find_element(By.CLASS_NAME, "turns")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", solid)
    before = browser.execute_script("return arguments[0].toDataURL()", solid)
    webdriver.ActionChains(browser).drag_and_drop_by_offset(solid, 60, 10).perform()
    assert browser.execute_script("return arguments[0].toDataURL()", solid) != before
    assert base64.b64decode(browser.print_page()).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("scene", "changes", "status", "words"),
    [
        ("block", [], "converged", "axial, kPa"),
        ("tunnel", [], "converged", "plane strain"),
        ("panel", ["model.element_size=0.05"], "converged", "mesh utilisation"),
        ("wall", ["model.section=true", "model.mesh=none"], "collapsed", "not an equilibrium"),
    ],
)
def test_other_runs_get_the_parts_that_apply(browser, scene, changes, status, words):
    run = Run(scene, *changes, status=status)
    text = opened(browser, run.folder)
    assert words in text
    assert browser.find_element(By.CLASS_NAME, "verdict").text.startswith(status.capitalize())
    assert ("Checks" in text) == (scene == "wall")


def test_dynamic_stage_plays_as_an_animation(browser):
    run = Run("bank", "stages.0.duration=1", "model.element_size=0.5")
    opened(browser, run.folder)
    button = browser.find_element(By.XPATH, "//button[text()='play']")
    canvas = button.find_element(By.XPATH, "ancestor::figure//canvas")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", button)
    last = browser.execute_script("return arguments[0].toDataURL()", canvas)
    button.click()
    WebDriverWait(browser, 20).until(
        lambda _: browser.execute_script("return arguments[0].toDataURL()", canvas) != last
    )
    assert button.text == "pause"


@pytest.mark.slow
def test_report_of_a_million_elements_is_under_ten_megabytes(browser, verify):
    run = Run("wall", "model.length=400", "solver.tolerance=0.1", "solver.ramp=0.1")
    size = (run.folder / "report.html").stat().st_size
    assert run.summary["elements"] > 1e6
    assert size < 1e7
    assert "fewer points" in opened(browser, run.folder)
    verify(
        "Walls",
        "report of a million elements, MB, against its limit",
        size / 1e6,
        10,
        basis="ourselves",
        changed="tolerance 0.1, ramp 0.1",
    )


@pytest.mark.parametrize(("language", "heading"), [("en", "Overall stability"), ("ja", "全体安定")])
def test_calculation_sheet_fits_the_width_of_a4_and_keeps_text_as_text(browser, language, heading):
    changes = [
        f"title={json.dumps(NAME, ensure_ascii=False)}",
        "checks.code=eurocode-7-da1",
        f"checks.language={language}",
    ]
    assert jakago("check", SCENES / "wall.toml", "-o", "out", *with_changes(changes)).returncode == 0
    text = opened(browser, Path("out"), "calculation.html")
    assert NAME in text
    assert heading in text
    assert len(browser.find_elements(By.TAG_NAME, "svg")) == 4
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    overflow = browser.execute_script(
        "document.body.style.width = '178mm'; return document.body.scrollWidth - document.body.clientWidth"
    )
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert overflow == 0
    assert base64.b64decode(browser.print_page()).startswith(b"%PDF")
