import json
import math
import signal
import subprocess
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from program import PROGRAM, SCENES, Run, jakago, rows

BLOCK = SCENES / "block.toml"
FRICTION = "materials.soil.friction"
COHESION = "materials.soil.cohesion"


def scan(*arguments, scene=BLOCK):
    done = jakago("scan", scene, "-q", "-o", "out", *arguments)
    assert done.returncode == 0, done.stderr
    return rows("out/scan.csv")


def strength(friction, cohesion):
    """Of the block, under its 100 kPa of confinement."""
    root = math.tan(math.radians(45 + friction / 2))
    return -(1e5 * root**2 + 2 * cohesion * root)


@pytest.mark.quick
def test_grid_solves_every_combination_in_order_and_ranks_its_inputs():
    found = scan("--vary", f"{FRICTION}=20:30:3", "--vary", f"{COHESION}=5 kPa,10000")
    assert [(float(row[FRICTION]), float(row[COHESION])) for row in found] == [
        (friction, cohesion) for friction in (20, 25, 30) for cohesion in (5e3, 1e4)
    ]
    for row in found:
        assert float(row["axial"]) == pytest.approx(
            strength(float(row[FRICTION]), float(row[COHESION])), rel=0.005
        )
    assert float(found[0]["axial"]) == Run("block", f"{FRICTION}=20", f"{COHESION}=5e3")["axial"]
    influence = json.loads(Path("out/scan.json").read_text())["influence"]["axial"]
    assert list(influence) == [FRICTION, COHESION]
    assert influence[FRICTION] < -0.9
    assert "Influence of the inputs" in Path("out/report.html").read_text()


@pytest.mark.quick
def test_collapsed_and_invalid_variants_do_not_stop_the_rest():
    pressed = "stages.1={loads=[{group='zmax', pressure=2e5}]}"
    found = scan("--set", pressed, "--vary", f"{FRICTION}=-5,10,40")
    assert [row["status"] for row in found] == ["invalid", "collapsed", "converged"]
    assert "friction" in found[0]["reason"]


@pytest.mark.quick
def test_latin_hypercube_fills_each_stratum_and_finds_the_probability_of_failure():
    arguments = [
        "--set",
        "stages.1={loads=[{group='zmax', pressure=2e5}]}",
        "--set",
        "model.divisions=[1,1,1]",
    ]
    arguments += ["--vary", f"{FRICTION}=normal(28 deg, 3)", "--samples", "40", "--seed", "7"]
    angles = [float(row[FRICTION]) for row in scan(*arguments)]
    spread = NormalDist(28, 3)
    assert sorted(int(40 * spread.cdf(angle)) for angle in angles) == list(range(40))
    limit = min(np.arange(20, 35, 0.01), key=lambda angle: abs(strength(angle, 1e4) + 3e5))
    failure = json.loads(Path("out/scan.json").read_text())["failure"]
    assert failure["probability"] == pytest.approx(spread.cdf(limit), abs=1 / 40)
    assert [float(row[FRICTION]) for row in scan(*arguments)] == angles


@pytest.mark.quick
@pytest.mark.parametrize(
    ("text", "mean"),
    [("lognormal(10 kPa, 2 kPa)", 1e4), ("uniform(4e3, 8e3)", 6e3), ("triangular(0 kPa, 3, 12)", 5e3)],
)
def test_distributions_have_their_means(text, mean):
    found = scan(
        "--set",
        "stages=[{}]",
        "--set",
        "model.divisions=[1,1,1]",
        "--vary",
        f"{COHESION}={text}",
        "--samples",
        "50",
    )
    assert np.mean([float(row[COHESION]) for row in found]) == pytest.approx(mean, rel=0.01)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"name,{FRICTION},{COHESION}\n=A,22.5,5 kPa\n砂,30,7.5 kPa\n", "utf-8"),
        (
            f"Cases, of May\r\n\r\nname;{FRICTION};{COHESION} [kPa];\r\n=A;22,5;5;\r\n;;;\r\n砂;３０;7,5;\r\n",
            "shift-jis",
        ),
        (f'"name"\t"{FRICTION}"\t"{COHESION}"\r\n=A\t22.5°\t5000\r\n"砂"\t30\t7500\r\n', "utf-16"),
        (f'sep=,\nname,{FRICTION},{COHESION}\n\'=A,"22,5",0.005 N/mm²\n砂, 30 ,7.5 kN/m^2', "utf-8-sig"),
    ],
)
def test_cases_are_read_as_spreadsheets_save_them(text, encoding):
    Path("場合 1.csv").write_bytes(text.encode(encoding))
    found = scan("--cases", "場合 1.csv", "--encoding", encoding)
    assert [(row["name"], float(row[FRICTION]), float(row[COHESION])) for row in found] == [
        ("'=A", 22.5, pytest.approx(5e3)),
        ("砂", 30, 7.5e3),
    ]
    assert float(found[0]["axial"]) == pytest.approx(strength(22.5, 5e3), rel=0.005)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "nothing is varied"),
        (["--vary", "materials.soil.frction=1,2"], "frction"),
        (["--vary", f"{FRICTION}=20:30"], "FROM:TO:COUNT"),
        (["--vary", f"{FRICTION}=20,,30"], "empty"),
        (["--vary", f"{FRICTION}=1 m:2 kPa:3"], "different kinds"),
        (["--vary", f"{FRICTION}=normal(30,2)"], "--samples"),
        (["--vary", f"{FRICTION}=uniform(30,2)", "--samples", "3"], "LOW, HIGH"),
        (["--vary", f"{FRICTION}=1,2", "--vary", f"{FRICTION}=3"], "twice"),
        (["--vary", f"{FRICTION}=1:2:9999", "--vary", f"{COHESION}=1:2:9999"], "limit"),
        (["--cases", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_scan_is_refused_and_writes_nothing(arguments, cause):
    done = jakago("scan", BLOCK, *arguments)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_stopped_scan_keeps_its_rows_and_resumes(how):
    grid = ["--vary", f"{FRICTION}=20:30:12", "--set", "stages.1.increments=200"]
    with subprocess.Popen(
        [PROGRAM, "scan", BLOCK, "-o", "out", *grid], stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if line.startswith("[3/"))
        process.send_signal(how)
        process.stderr.read()
    assert process.returncode == (130 if how == signal.SIGINT else -how)
    first = rows("out/scan.csv")
    assert 1 <= len(first) < 12
    assert "changed" in jakago("scan", BLOCK, "-o", "out", "--resume", *grid[:2]).stderr
    found = scan(*grid, "--resume")
    assert len(found) == 12
    assert all(row in found for row in first)  # their times too, so they were not solved again


@pytest.mark.quick
def test_ranges_are_the_percentiles_of_the_converged_variants():
    found = scan("--vary", f"{FRICTION}=-5,20,22,25,31")
    axial = [float(row["axial"]) for row in found[1:]]
    ranges = json.loads(Path("out/scan.json").read_text())["ranges"]["axial"]
    assert list(ranges.values()) == pytest.approx(np.percentile(axial, [0, 5, 50, 95, 100]))
    assert "Ranges" in Path("out/report.html").read_text()
