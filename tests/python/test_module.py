import importlib
import os
import signal
import subprocess
import sys
import threading
import time
import tomllib
import warnings
from pathlib import Path

import meshio
import numpy as np
import pandas as pd
import pytest
from program import PROGRAM, SCENES, Run

PACKAGE = str(Path(PROGRAM).parent / "python")
BLOCK = SCENES / "block.toml"
WALL, SMALL_WALL = SCENES / "wall.toml", {"model.section": True, "model.element_size": 0.5}
ENDLESS = {"stages.1.increments": 100_000, "solver.max_steps": 10**9}


@pytest.fixture(scope="module")
def jakago():
    sys.path.insert(0, PACKAGE)
    return importlib.import_module("jakago")


def test_path_and_dict_give_what_the_program_gives(jakago):
    program = Run("block", "materials.soil.friction=25")
    for scene in (BLOCK, tomllib.loads(BLOCK.read_text())):
        result = jakago.run(
            scene, set={"materials.soil.friction": np.float32(25), "model.divisions": np.array([4, 4, 8])}
        )
        assert result.summary["state_hash"] == program.summary["state_hash"]
    mesh = program.mesh()
    assert np.array_equal(result.displacement, mesh.point_data["displacement"])
    assert np.array_equal(result["stress"], mesh.cell_data["stress"][0])
    assert np.array_equal(result["connectivity"].reshape(-1, 8), mesh.cells[0].data)
    assert np.array_equal(result.history["axial"], program.history("axial"))
    assert not list(Path().iterdir())


def test_each_stage_is_the_frame_that_the_program_writes(jakago):
    result = jakago.run(WALL, SMALL_WALL, output="out")
    assert list(result.stages) == [stage["name"] for stage in result.summary["stages"]]
    frames = [*result.stages.values(), result]
    files = sorted(Path("out").glob("*.vtu"))
    for frame, file in zip(frames, [*files, files[-1]], strict=True):
        ours, written = frame.to_meshio(), meshio.read(file)
        np.testing.assert_equal(
            [
                ours.points,
                ours.cells_dict,
                {name: values.squeeze() for name, values in ours.point_data.items()},
            ],
            [
                written.points,
                written.cells_dict,
                {name: values.squeeze() for name, values in written.point_data.items()},
            ],
        )
        assert ours.cell_data.keys() == written.cell_data.keys()
        for name, blocks in written.cell_data.items():
            np.testing.assert_equal(
                np.concatenate(ours.cell_data[name]).ravel(), np.concatenate(blocks).ravel()
            )
    assert len(frames[0]["types"]) < len(result["types"])
    result.to_meshio().write("again.vtu")
    assert jakago.run(WALL, SMALL_WALL, keep_stages=False).stages == {}


def test_stages_of_one_name_are_all_kept(jakago):
    result = jakago.run(BLOCK, {"stages.0.name": "load", "stages.1.name": "load"})
    assert [(key, stage.name) for key, stage in result.stages.items()] == [
        ("load", "load"),
        ("load (2)", "load"),
    ]


def test_model_is_inspected_and_solved_a_stage_at_a_time(jakago):
    model = jakago.load(WALL, SMALL_WALL, output="out")
    assert model.points[model.groups["crest"], 2].max() == pytest.approx(3, abs=0.2)
    assert {"stone", "sand"} <= {model.parts[part] for part in model.mesh["part"]}
    assert len(model.to_meshio().points) == len(model.points)
    assert not list(Path().iterdir())

    first = model.solve_stage()
    assert (first.name, first.status, model.has_ended) == (model.stage_names[0], "converged", False)
    assert [stage.name for stage in model] == model.stage_names[1:]
    with pytest.raises(RuntimeError, match="no stage left"):
        model.solve_stage()
    result = model.solve()
    assert result is model.solve()
    assert result.summary["state_hash"] == jakago.run(WALL, SMALL_WALL).summary["state_hash"]
    assert list(result.stages) == model.stage_names
    assert Path("out/report.html").exists()


def test_model_that_collapses_has_ended(jakago):
    model = jakago.load(BLOCK, {"stages.0.loads.0.pressure": "50 MPa"})
    assert [stage.status for stage in model] == ["collapsed"]
    assert model.solve().status == "collapsed"


def test_model_resumes_and_refines_as_a_run_does(jakago):
    small = {"model.divisions": [2, 2, 4]}
    whole = jakago.run(BLOCK, small, refine=True)
    limit = {"solver.max_steps": whole.summary["steps"] // 2}
    assert jakago.run(BLOCK, small | limit, output="out").status == "undecided"
    model = jakago.load(BLOCK, small, output="out", resume=True, refine=True)
    assert model.solve_stage().name == model.stage_names[-1]
    assert model.solve().summary["refinement"] == whole.summary["refinement"]


def test_progress_comes_as_the_run_goes_and_may_stop_it(jakago, capsys):
    seen = []
    jakago.run(BLOCK, progress=seen.append)
    assert ({one.total for one in seen}, seen[0].done, seen[-1].done) == ({2}, 0, 2)
    seen.clear()
    jakago.scan(BLOCK, {"materials.soil.friction": [20, 25, 30]}, progress=seen.append)
    assert [(one.done, one.total) for one in seen] == [(1, 3), (2, 3), (3, 3)]
    jakago.run(BLOCK, progress=True)
    assert "[2/2]" in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        jakago.run(BLOCK, ENDLESS, output="out", progress=lambda progress: 1 / (1 - progress.done))
    assert Path("out/checkpoint.bin").exists()


@pytest.mark.parametrize("function", ["run", "load", "check", "size"])
def test_warnings_are_pythons_and_name_the_line_that_called(jakago, function):
    call, changes = getattr(jakago, function), SMALL_WALL | {"model.long_soil": True}
    with pytest.warns(jakago.JakagoWarning, match="long_soil") as caught:
        call(WALL, changes)
    assert {one.filename for one in caught} == {__file__}
    assert len({str(one.message) for one in caught}) == len(caught)
    with warnings.catch_warnings(action="error"), pytest.raises(jakago.JakagoWarning):
        call(WALL, changes)


def test_encoding_is_the_program_s_option(jakago):
    Path("scene.toml").write_bytes(BLOCK.read_text().replace("Confined block", "béton").encode("cp1252"))
    assert "béton" in jakago.run("scene.toml", encoding="cp1252").summary["title"]
    with pytest.raises(jakago.InputError, match="encoding"):
        jakago.run("scene.toml")


def test_refine_is_the_program_s_option(jakago):
    small = {"model.divisions": [2, 2, 4]}
    program = Run("block", "model.divisions=[2, 2, 4]", options=["--refine"]).summary["refinement"]
    assert jakago.run(BLOCK, small, refine=True).summary["refinement"] == program
    columns = jakago.scan(BLOCK, {"materials.soil.friction": [30]}, small, refine=True)
    assert columns["refinement.probes.axial.refined"] == [program["probes.axial"]["refined"]]
    assert not list(Path().iterdir())


def test_scan_gives_columns_that_pandas_takes(jakago):
    vary = {"materials.soil.friction": [-1, 30], "materials.soil.cohesion": "0 kPa:10 kPa:2"}
    table = pd.DataFrame(jakago.scan(BLOCK, vary, output="out"))
    assert list(table.status) == ["invalid", "invalid", "converged", "converged"]
    assert table.axial.dropna().to_numpy() == pytest.approx([-3e5, -3e5 - 2e4 * 3**0.5], rel=0.005)
    assert list(table.columns) == list(pd.read_csv("out/scan.csv").columns)


@pytest.mark.parametrize(
    ("scene", "options", "cause"),
    [
        ("absent.toml", {}, "absent.toml"),
        ("\udcff.toml", {}, "cannot open"),
        (5, {}, "not a path"),
        ({}, {}, "model is missing"),
        ({"model": {"kind": object()}}, {}, "model.kind"),
        (BLOCK, {"set": {"materials.soil.young": float("nan")}}, "young"),
        (BLOCK, {"set": ["a=1"]}, "dict"),
        (BLOCK, {"backend": "opencl"}, "opencl"),
        (BLOCK, {"threads": -1}, "threads"),
    ],
)
def test_bad_input_raises(jakago, scene, options, cause):
    with pytest.raises(jakago.InputError, match=cause):
        jakago.run(scene, **options)


@pytest.mark.parametrize("scans", [False, True])
def test_other_threads_run_meanwhile_and_ctrl_c_stops_it(jakago, scans):
    def interrupt():  # it needs the GIL, so it can only happen while the solver has let go of that
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        jakago.scan(BLOCK, {"title": ["a", "b"]}, ENDLESS) if scans else jakago.run(
            BLOCK, ENDLESS, output="out"
        )
    signal.signal(signal.SIGINT, before)
    assert scans or Path("out/checkpoint.bin").exists()


@pytest.mark.slow
def test_example_sizes_a_wall():
    example = SCENES.parent / "examples" / "size_a_wall.py"
    done = subprocess.run(
        [sys.executable, example],
        env={**os.environ, "PYTHONPATH": PACKAGE},
        capture_output=True,
        text=True,
        check=True,
    )
    assert 1.2 < float(done.stdout.split()[-3]) < 3


def test_check_and_size_give_what_the_program_writes(jakago):
    changes = {"checks.code": "eurocode-7-da1", "model.backfill.surcharge": "25 kPa"}
    assert not jakago.check(SCENES / "wall.toml", changes | {"model.courses.0.width": 1.5})["passes"]
    assert not list(Path().iterdir())
    sized = jakago.size(SCENES / "wall.toml", changes, output="out")
    assert sized["scene"] == Path("out/sized.toml").read_text()
    checks = jakago.check("out/sized.toml", output="checked")
    assert (checks["passes"], checks["usage"]) == (True, sized["usage"])
    assert Path("checked/calculation.html").exists()
    with pytest.raises(jakago.InputError, match="cannot be sized"):
        jakago.size(SCENES / "block.toml")


def test_scan_aims_correlated_checks_at_an_event(jakago):
    sand, base = "materials.sand.friction", "model.foundation.base_friction"
    found = jakago.scan(
        SCENES / "wall.toml",
        {sand: "normal(34, 1)", base: "normal(30, 3)"},
        {"model.foundation": {"base_friction": 30}},
        checks_only=True,
        correlate={(sand, base): 0.5},
        failure="checks.sliding<1.5",
    )
    assert set(found["status"]) == {"checked"}
    assert 0 < found["failure_weight"].sum() < 0.01
    assert (found["checks.sliding"][found["failure_weight"] > 0] < 1.5).all()
