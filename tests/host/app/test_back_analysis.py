import json
import sys
from pathlib import Path

import numpy as np
import pytest
from design import BLOCK
from program import PROGRAM, Run, jakago, scene_file, with_changes

# Its top settles by q L / E.
COLUMN = """
    model = {kind="box", size=[1, 2], divisions=[1, 2]}
    materials.clay = {law="elastic", young=1e7, poisson=0}
    parts = [{group="all", material="clay"}]
    supports = [{group="all", fix=["x"]}, {group="ymin", fix=["y"]}]
    stages = [{loads=[{group="ymax", pressure=1e5}]}]
    probes = [{name="top", group="ymax", quantity="displacement.y"}]
"""
YOUNG, LOAD = "materials.clay.young", "stages.0.loads.0.pressure"
STIFFNESS = f"--vary={YOUNG}=uniform(5 MPa, 40 MPa)"
READING = "result,value,error\ntop,-10 mm,0.5 mm\n"


def fitting(readings, *options, scene=COLUMN):
    Path("readings.csv").write_bytes(readings.encode())
    return jakago("fit", scene_file(scene), "--to", "readings.csv", "-o", "out", "-q", *options)


def fit(*arguments, **options):
    done = fitting(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(Path("out/fit.json").read_text())


def test_the_range_is_that_of_bayes_rule():
    found = fit(READING, STIFFNESS)
    young = np.linspace(5e6, 4e7, 20001)
    share = np.cumsum(np.exp(-(((2e5 / young - 0.01) / 5e-4) ** 2) / 2))
    expected = np.interp([0.5, 0.05, 0.95], share / share[-1], young)
    assert list(found["parameters"][YOUNG].values()) == pytest.approx(expected, rel=0.015)
    assert found["explains"]
    assert not found["warnings"]
    assert Run(Path("out/fitted.toml").read_text())["top"] == pytest.approx(
        found["readings"][0]["fitted"], rel=1e-3
    )


def test_it_says_what_the_readings_cannot_tell_apart_or_say_nothing_of():
    found = fit(
        READING,
        STIFFNESS,
        f"--vary={LOAD}=uniform(5e4, 2e5)",
        "--vary=materials.clay.unit_weight=normal(2e4, 1e3)",
    )
    assert [warning.split(":")[0].split(". ")[0] for warning in found["warnings"]] == [
        f"The readings cannot tell {YOUNG} from {LOAD}",
        "The readings say little of materials.clay.unit_weight",
    ]


def test_it_says_what_the_model_cannot_reach():
    found = fit(READING.replace("-10", "-90"), STIFFNESS)
    assert not found["explains"]
    assert found["warnings"][0].startswith("The model cannot reach top of -90 mm.")


def test_readings_at_several_dates_give_the_permeability():
    """Terzaghi's early settlement is 2 q √(cv t / π) / E."""
    dates = {"2020-01-03": 2, "2020/1/9": 8}
    lines = "".join(
        f"top,{-2 * 1e5 * (3e-10 * 1e7 / 9810 * days * 86400 / np.pi) ** 0.5 / 1e7},1e-4,{date}\n"
        for date, days in dates.items()
    )
    changes = with_changes(
        [
            "model.divisions=[1, 20]",
            "stages.0.analysis=consolidation",
            "stages.0.duration=10 days",
            "stages.0.drains=ymax",
            "stages.0.increments=6",
            "solver.method=newton",
        ]
    )
    options = [
        "result,value,error,date\n" + lines,
        "--vary=materials.clay.permeability=lognormal(5e-10, 4e-10)",
        *changes,
    ]
    found = fit(*options, "--built=2020-01-01")["parameters"]["materials.clay.permeability"]
    assert 2.5e-10 < found["p5"] < 3e-10 < found["p95"] < 3.5e-10
    assert "--built" in fitting(*options).stderr


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffSurvey of May\r\n\r\nResult;Value (mm);Error (mm);Remarks\r\nTop;-10,0;0,5;by level\r\n;;;\r\n",
        "error\tunit\tresult\tvalue\n± 0.5\tmm\tprobes.top\t−10\n",
        'result, value, error\n"top", -1 cm, 5 %\n',
    ],
    ids=range(3),
)
def test_readings_as_people_save_them_give_the_same_fit(text):
    assert fit(text, STIFFNESS)["parameters"][YOUNG] == pytest.approx(
        fit(READING, STIFFNESS)["parameters"][YOUNG]
    )


@pytest.mark.parametrize(
    ("text", "option", "words"),
    [
        (
            READING.replace("top", "tpo"),
            STIFFNESS,
            'readings.csv:2: the run has no result "tpo"',
        ),
        (READING.replace("mm", "kPa"), STIFFNESS, "a unit of that kind"),
        (READING.replace(" mm", ""), STIFFNESS, "a unit of that kind"),
        (READING.replace("0.5", "0"), STIFFNESS, "above 0"),
        ("result,value\ntop,1 mm\n", STIFFNESS, 'headed "error"'),
        ("result,value,error,height\nface,1 mm,1 mm,1\n", STIFFNESS, "only a wall"),
        (READING, f"--vary={YOUNG}=1e7,2e7", "distribution"),
        (READING, "--vary=materials.clay.yung=normal(1, 1)", "young"),
    ],
    ids=range(8),
)
def test_bad_input_is_refused_with_its_cause(text, option, words):
    done = fitting(text, option)
    assert done.returncode == 2
    assert words in done.stderr


def test_points_on_a_walls_face_give_its_load_and_then_its_safety():
    wall = BLOCK.replace("height=3", "height=2").replace(
        'foundation = {material="ground"}', "element_size = 1"
    )
    probes = "probes=[{name='a', at=[0, 0.5, 1], quantity='displacement.x'}]"
    changes = [
        "model.mesh=none",
        "model.diaphragm_spacing=1",
        "materials.stone.cohesion=3e4",
        "model.batter=0",
    ]
    out = -Run(wall, *changes, probes, "model.backfill.surcharge=15e3")["a"]
    found = fit(
        f"result,value,error,height\nface,{out} m,3 %,1\n",
        "--vary=model.backfill.surcharge=uniform(0, 30 kPa)",
        *with_changes(changes),
        scene=wall,
    )
    load, safety = found["parameters"]["model.backfill.surcharge"], found["results"]["safety_factor"]
    assert 12e3 < load["p5"] < 15e3 < load["p95"] < 18e3
    true = Run(wall, *changes, "model.backfill.surcharge=15e3", "stages=[{analysis='safety'}]").summary[
        "safety_factor"
    ]
    assert safety["p5"] - 0.01 < true < safety["p95"] + 0.01


def test_python_fits_alike(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(Path(PROGRAM).parent / "python"), *sys.path])
    import jakago as library

    assert fit(READING, STIFFNESS) == library.fit(
        "scene.toml", "readings.csv", {YOUNG: "uniform(5 MPa, 40 MPa)"}
    )
