"""The closing lines, the report's banner and the summary tell one truth."""

import html
import re
from pathlib import Path

import pytest
from program import jakago, scene_file, summary, with_changes

SMALL = [
    "model.section=true",
    "model.courses=[{width=1.5, height=1}]",
    "materials.mesh={law='welded', preset='76x4'}",
]
STIFF = "materials.stone={law='elastic', young='50 MPa', poisson=0.2, unit_weight=17e3}"


def tell(*changes, options=()):
    """The summary, and the words of the terminal and of the banner, once they are seen to agree."""
    done = jakago("run", scene_file("wall"), "-q", "-o", "out", *with_changes([*SMALL, *changes]), *options)
    found = summary("out")
    tone, banner = re.search(
        r'<div class="verdict (\w+)">(.*?)</div>', Path("out/report.html").read_text(), re.S
    ).groups()
    banner = html.unescape(banner)
    passes = found["checks"]["passes"]
    assert (tone == "good") == passes == (found["checks"]["verdict"] == "passes")
    assert (
        ("checks pass" in done.stdout)
        == ("checks pass" in banner)
        == ("passes its checks" in banner)
        == passes
    )
    assert done.returncode == {"converged": 0, "collapsed": 3, "undecided": 4}[found["status"]]
    for words in (done.stdout, banner):
        assert f"Not checked: {', '.join(found['checks']['unchecked'])}." in words
    return found, done.stdout, banner


def check_named(found, name):
    return next(check for check in found["checks"]["list"] if check["name"] == name)


def test_wall_that_passes_states_its_errors_and_what_was_not_checked():
    found, closing, _ = tell("checks.sway=0.1", "model.foundation=none")
    assert found["checks"]["passes"]
    assert {"the rigid ground", "bulge"} <= set(found["checks"]["unchecked"])
    assert "sway" not in found["checks"]["unchecked"]
    error = f"± {1e3 * found['errors']['wall.bulge']:.0f} mm"
    assert error in closing
    assert error in Path("out/report.html").read_text()


def test_check_within_its_error_of_the_limit_is_too_close_to_call_on_either_side():
    bulge = tell()[0]["wall"]["bulge"]
    for share, verdict in (
        (0.5, "fails"),
        (0.95, "too close to call"),
        (1.05, "too close to call"),
        (2, "passes"),
    ):
        found, closing, banner = tell(f"checks.bulge={share * bulge}")
        assert found["checks"]["verdict"] == check_named(found, "bulge")["verdict"] == verdict
        assert ("too close to call" in closing) == ("too close to call" in banner) == (0.9 < share < 1.1)


def test_rough_settings_widen_the_errors():
    usual, rough = (tell(*changes)[0] for changes in ([], ["model.element_size=0.5", "solver.ramp=0.5"]))
    shares = [run["errors"]["wall.bulge"] / run["wall"]["bulge"] for run in (usual, rough)]
    assert shares[1] == pytest.approx(4 * shares[0])


def test_one_element_past_the_limit_is_not_cleared_by_the_mean_round_it():
    woven = "materials.mesh={law='double-twist', preset='80x2.7'}"
    mesh = tell(woven)[0]["mesh"]
    found, _, _ = tell(woven, f"checks.wire={1.01 / mesh['peak_utilisation']}")
    assert check_named(found, "mesh utilisation")["verdict"] == "too close to call"


@pytest.mark.parametrize(
    ("changes", "status", "verdict"),
    [
        (["solver.max_steps=600"], "undecided", "not shown"),
        (["model.mesh=none", "checks.combinations.usual.mesh=none"], "collapsed", "fails"),
    ],
)
def test_run_that_did_not_converge_never_passes(changes, status, verdict):
    found, _, _ = tell(*changes)
    assert all(check["passes"] for check in found["checks"]["list"])
    assert (found["status"], found["checks"]["verdict"]) == (status, verdict)
    assert "errors" not in found


def test_refined_run_decides_a_close_check_by_the_worse_of_the_two():
    found, closing, _ = tell("checks.bulge=1", "checks.sway=1", "checks.settlement=1", options=["--refine"])
    for name in ("bulge", "sway", "settlement"):
        both = found["refinement"][f"wall.{name}"]
        assert both["value"] == found["wall"][name] != both["refined"] == summary("out/refined")["wall"][name]
        assert check_named(found, name)["found"] == max(abs(both["value"]), abs(both["refined"]))
        assert check_named(found, name)["error"] == 0
        shown = map(float, re.findall(r"([\d.]+) mm", closing))
        assert pytest.approx(1e3 * both["refined"], rel=0.005, abs=0.005) in shown


@pytest.mark.parametrize(
    ("slip", "history", "holds"), [(0.05, "frozen", True), (0.6, "flow", True), (0.6, "frozen", False)]
)
def test_contact_that_slips_past_an_element_and_cannot_be_paired_anew_is_named(slip, history, holds):
    pulled = f"stages=[{{loads=[{{group='wall', displacement={{x={-slip}}}}}]}}]"
    found, closing, banner = tell(
        STIFF,
        "model.batter=0",
        "model.backfill=none",
        "model.foundation=none",
        pulled,
        f"solver.history={history}",
    )
    assert found["status"] == "converged"
    # No classical check has that stage, and the longer slip is past the limit of lasting sway.
    assert found["checks"]["verdict"] == ("not shown" if slip < 0.1 else "fails")
    assert ("slipped further" in closing) == ("slipped further" in banner) == (not holds)
    assert any(f'"base friction" slipped {1e3 * slip:.0f} mm' in text for text in found["warnings"]) == (
        not holds
    )


def test_settlement_before_a_contact_is_made_is_no_slip():
    found, _, _ = tell(
        STIFF,
        "model.mesh=none",
        "model.batter=0",
        "model.courses=[{width=2, height=1}, {width=2, height=1}, {width=2, height=1}]",
        "materials.ground={law='elastic', young='150 kPa', poisson=0, unit_weight=0}",
        "materials.sand={law='elastic', young='5 MPa', poisson=0, unit_weight=17e3}",
        "model.backfill.surcharge=0",
    )
    assert found["wall"]["settlement"] > 0.6
    assert not any("slipped" in text for text in found["warnings"])


def test_check_command_names_what_it_leaves_to_the_simulation():
    assert "Not checked: sway, bulge" in jakago("check", scene_file("wall")).stdout
