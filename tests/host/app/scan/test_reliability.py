"""Scans of the classical checks alone, correlated inputs, and small probabilities."""

import json
import math
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from design import BLOCK, Checks
from program import SCENES, jakago, rows, scene_file
from scipy import integrate, stats

SAND, BASE = "materials.sand.friction", "model.foundation.base_friction"
RIGID = ("--set", "model.foundation={base_friction=30}")
SLIDING = "checks.sliding"


def check_all(*arguments):
    done = jakago("scan", scene_file(BLOCK), "--checks-only", "-q", "-o", "out", *arguments)
    assert done.returncode == 0, done.stderr
    return rows("out/scan.csv")


def column(found, name):
    return np.array([float(row[name]) for row in found])


def failure():
    return json.loads(Path("out/scan.json").read_text())["failure"]


def sliding_factor(sand, base):
    """Of the smooth block, which weighs 102 kN/m, against Rankine's thrust."""
    return 102 * np.tan(np.radians(base)) / (81 * np.tan(np.radians(45 - sand / 2)) ** 2)


def chance_of_sliding(limit, correlation):
    """By quadrature, for frictions of 30° that deviate by 2° in the sand and 2.5° on the base."""

    def density(z):
        needed = math.degrees(math.atan(limit / sliding_factor(30 + 2 * z, 45)))
        base = NormalDist(30 + 2.5 * correlation * z, 2.5 * math.sqrt(1 - correlation**2))
        return NormalDist().pdf(z) * base.cdf(needed)

    return integrate.quad(density, -9, 9)[0]


SCATTER = ("--vary", f"{SAND}=normal(30,2)", "--vary", f"{BASE}=normal(30,2.5)")


@pytest.mark.quick
def test_checks_alone_give_the_closed_form_and_what_check_gives():
    found = check_all("--vary", f"{SAND}=-5,26,34", "--vary", f"{BASE}=15,30")
    assert [row["status"] for row in found] == 2 * ["invalid"] + 4 * ["checked"]
    found = found[2:]
    assert column(found, SLIDING) == pytest.approx(
        sliding_factor(column(found, SAND), column(found, BASE)), 1e-3
    )
    for row in (found[0], found[-1]):
        alone = Checks(BLOCK, f"{SAND}={row[SAND]}", f"{BASE}={row[BASE]}")
        assert (float(row["checks.usage"]), float(row["checks.passes"])) == (alone["usage"], alone["passes"])
    assert "steps" not in found[0]


@pytest.mark.quick
@pytest.mark.parametrize("correlation", [-0.6, 0.8])
def test_correlated_samples_keep_their_strata(correlation):
    found = check_all(*RIGID, *SCATTER, "--samples", "200", "--correlate", f"{SAND},{BASE}={correlation}")
    sand, base = column(found, SAND), column(found, BASE)
    assert np.corrcoef(sand, base)[0, 1] == pytest.approx(correlation, abs=0.03)
    assert sorted((200 * stats.norm(30, 2.5).cdf(base)).astype(int)) == list(range(200))


@pytest.mark.parametrize(("limit", "correlation"), [(1.25, 0), (1.1, 0.5)])
def test_small_probability_from_200_evaluations(limit, correlation, verify):
    exact = chance_of_sliding(limit, correlation)
    assert 2e-5 < exact < 5e-4
    aim = (*RIGID, *SCATTER, "--failure", f"{SLIDING}<{limit}")
    linked = ("--correlate", f"{SAND},{BASE}={correlation}")
    covered, ratios = 0, []
    for seed in range(1, 7):
        found = check_all(*aim, *linked, "--seed", str(seed))
        estimate = failure()
        assert len(found) == 200
        assert column(found, "failure_weight").sum() == pytest.approx(estimate["probability"])
        ratios.append(estimate["probability"] / exact)
        covered += estimate["interval"][0] < exact < estimate["interval"][1]
    assert covered >= 5
    worst = max(ratios, key=lambda ratio: abs(math.log(ratio)))
    what = f"a block slides, correlation {correlation}: the worst of six seeds, against quadrature"
    verify("Small probabilities", what, worst * exact, exact, 0.5)


def test_collapse_counts_as_the_event_in_a_simulated_scan():
    """The block fails where 100 kPa of confinement, and its cohesion, cannot hold 300 kPa."""
    key = "materials.soil.cohesion"
    changes = [
        "stages.1={loads=[{group='zmax', pressure=2e5}]}",
        "model.divisions=[1,1,1]",
        "materials.soil.friction=20",
    ]
    root = math.tan(math.radians(55))
    least = (3e5 - 1e5 * root**2) / (2 * root)
    arguments = [word for change in changes for word in ("--set", change)]
    arguments += [
        "--vary",
        f"{key}=normal({least + 3.5 * 4e3}, 4e3)",
        "--failure",
        "axial>0",
        "--samples",
        "100",
    ]
    done = jakago("scan", SCENES / "block.toml", "-q", "-o", "out", *arguments)
    assert done.returncode == 0, done.stderr
    assert 0.5 < failure()["probability"] / NormalDist().cdf(-3.5) < 2


def test_event_that_never_happens_has_no_estimate():
    check_all(*RIGID, *SCATTER, "--failure", f"{SLIDING}<-1", "--samples", "60")
    assert (failure()["probability"], failure()["interval"]) == (None, [0, 1])


def test_aimed_scan_resumes_from_part_of_its_journal():
    aim = (*RIGID, *SCATTER, "--failure", f"{SLIDING}<1.25", "--samples", "60")
    whole = check_all(*aim)
    journal = Path("out/scan.journal")
    journal.write_text("".join(journal.read_text().splitlines(keepends=True)[:30]))
    assert check_all(*aim, "--resume") == whole


@pytest.mark.quick
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--samples", "9", "--correlate", f"{SAND},{BASE}=1"], "above -1 and below 1"),
        (["--samples", "9", "--correlate", f"{SAND},{SAND}=0.5"], "two different keys"),
        (["--samples", "9", "--correlate", f"{SAND},model.batter=0.5"], "not varied by a distribution"),
        (["--samples", "9", "--correlate", SAND], "KEY,KEY=COEFFICIENT"),
        (["--samples", "9", "--refine"], "no mesh to refine"),
        (["--failure", "checks.usage"], "RESULT>LIMIT"),
        (["--failure", "checks.usge>1"], "checks.usage"),
        (["--failure", "checks.usage>1", "--samples", "20"], "--samples 60"),
        (["--failure", "checks.usage>1", "--vary", "model.batter=0,6"], "by a distribution"),
    ],
)
def test_bad_request_is_refused(arguments, cause):
    done = jakago("scan", scene_file(BLOCK), "--checks-only", *SCATTER, *arguments)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


@pytest.mark.quick
def test_model_with_no_classical_checks_is_refused():
    done = jakago("scan", SCENES / "block.toml", "--checks-only", "--vary", "materials.soil.friction=20,30")
    assert (done.returncode, "no classical checks" in done.stderr) == (2, True), done.stderr
