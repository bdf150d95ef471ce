"""Walls that are cut into stretches, one for each rank, against the same walls in one process."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from program import MPIRUN, PROGRAM, SCENES, summary, with_changes

PLAIN = [
    "model.length=6",
    "model.element_size=0.5",
    "model.courses=[{width=1.5, height=1}, {width=1, height=1}]",
]

# Between them, these have all that a wall's mesher does differently along its length.
CROOKED = """
format = 1
[model]
kind = "wall"
element_size = 0.5
batter = 6
stagger = true
diaphragm_spacing = "none"
slack = 0.005
plan = [{ length = 3 }, { turn = 20 }, { radius = 30, turn = -7 }]
courses = [{ width = 2, height = 0.5, from = 4 }, { width = 1.5, height = 1 }, { width = 1, height = 0.5, to = 3 }]
mesh = "mesh"
infill = "stone"
water = { level = 0.8, front = 0.8 }
barrier = { force = 1000 }
backfill = { material = "sand", layers = [{ material = "ground", thickness = 0.7 }], surcharge = 5000, wall_friction = 32 }
foundation = { material = "ground", layers = [{ material = "sand", thickness = 0.6 }], depth = 1.5 }

[materials]
mesh = { law = "welded", preset = "76x4" }
steel = { law = "von-mises", young = 2e11, poisson = 0.3, yield_stress = 3.5e8 }
stone = { law = "mohr-coulomb", unit_weight = 17500, young = 2e7, poisson = 0.3, friction = 42, cohesion = 0, porosity = 0.3 }
sand = { law = "mohr-coulomb", unit_weight = 18000, young = 3e7, poisson = 0.3, friction = 34, cohesion = 1000, dilation = 10 }
ground = { law = "mohr-coulomb", unit_weight = 19000, young = 6e7, poisson = 0.3, friction = 32, cohesion = 15000 }

[[probes]]
name = "lid"
group = "course3"
quantity = "displacement.z"

[[probes]]
name = "fill"
group = "backfill"
quantity = "stress.zz"

[[probes]]
name = "weight"
group = "foundation"
quantity = "reaction.z"
reduce = "sum"
"""
TIED_BACK = [
    "model.plan=[{length=4}]",
    "model.courses=[{width=1, height=0.5}, {width=1, height=0.5, tail={length=1.5, stiffness=5e5, strength=4e4}}]",
    "model.ties={material='steel', diameter=0.003, levels=1, spacing=1}",
    "model.backfill={material='sand', wall_friction=34, lift=0.5, compaction=10000, passes=1}",
    "model.foundation={base_friction=30}",
    "model.slack=0",
    "model.pretension=500",
    "model.earthquake={horizontal=0.1}",
    "probes.0.group=course2",
]


def run(ranks, folder, changes, *options, scene=SCENES / "wall.toml", code=0):
    launcher = [*MPIRUN, "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, PROGRAM, "run", scene, "-o", folder, *with_changes(changes), *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)
    assert done.returncode == code, done.stderr
    return done.stderr


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())


def cells_by_place(path, *fields):
    """A row for each cell, whatever their order: its centre, its part and its fields."""
    mesh = meshio.read(path)
    centres = np.concatenate([mesh.points[block.data].mean(axis=1) for block in mesh.cells]).round(7)
    table = np.column_stack([centres, *(np.concatenate(mesh.cell_data[name]) for name in ("part", *fields))])
    return table[np.lexsort(table[:, :4].T)]


def assert_same_wall(found, expected, share):
    for name in ("status", "nodes", "elements", "parts"):
        assert found[name] == expected[name], name
    assert [stage["name"] for stage in found["stages"]] == [stage["name"] for stage in expected["stages"]]
    assert found["applied"] == pytest.approx(expected["applied"], rel=1e-9, abs=1e-6)
    assert found["probes"] == pytest.approx(expected["probes"], rel=share)
    baskets, expected_baskets = (one["wall"].pop("baskets") for one in (found, expected))
    assert baskets == [pytest.approx(basket, rel=share, abs=1e-6) for basket in expected_baskets]
    assert found["wall"] == pytest.approx(expected["wall"], rel=share, abs=1e-6)
    for name in ("thrust", "normal_force", "eccentricity"):
        assert found["checks"]["simulated"][name] == pytest.approx(
            expected["checks"]["simulated"][name], rel=share, abs=1e-4
        )


@pytest.mark.parametrize(
    ("ranks", "changes"),
    [
        (3, []),
        (2, TIED_BACK),
        (
            3,
            [
                "model.plan=[{length=6}]",
                "model.water={level=0.5, front=0.5}",
                "model.courses=[{width=1.5, height=0.5}, {width=1, height=0.5}, {width=1, height=0.5}]",
                "solver.acceleration=coarse",
            ],
        ),
    ],
    ids=["crooked", "tied back", "straight"],
)
def test_stretches_make_up_the_same_wall(ranks, changes, verify):
    Path("wall.toml").write_text(CROOKED)
    assert "whole model" not in run(ranks, "cut", changes, scene="wall.toml")
    run(1, "whole", changes, scene="wall.toml")
    # A roller's passes magnify round-off: in one process, another precision moves a bulge by 0.8%.
    share = 0.02 if changes == TIED_BACK else 0.005
    assert_same_wall(summary("cut"), summary("whole"), share)
    last = f"results-{len(summary('whole')['stages']):04}.vtu"
    found, expected = (cells_by_place(f"{folder}/{last}", "utilisation") for folder in ("cut", "whole"))
    assert np.array_equal(found[:, :4], expected[:, :4])
    joined, whole = (meshio.read(f"{folder}/{last}") for folder in ("cut", "whole"))
    assert [(one.type, len(one)) for one in joined.cells] == [(one.type, len(one)) for one in whole.cells]
    assert len(joined.points) == len(whole.points)
    moves = [one.point_data["displacement"][one.cells[0].data].mean(axis=(0, 1)) for one in (joined, whole)]
    assert moves[0] == pytest.approx(moves[1], abs=share * np.abs(moves[1]).max())
    assert found[:, 4] == pytest.approx(expected[:, 4], abs=share * expected[:, 4].max())
    if not changes:
        sways = (1e3 * summary(folder)["wall"]["sway"] for folder in ("cut", "whole"))
        what = "sway of a stepped, curved wall in three stretches against one process, mm"
        verify("Walls", what, *sways, 0.005, basis="ourselves", changed="0.5 m elements")


def test_parallel_grid_names_pieces_that_make_up_the_model():
    run(3, "out", PLAIN)
    grid = ElementTree.parse("out/results-0004.pvtu").find("PUnstructuredGrid")
    pieces = [meshio.read(Path("out", piece.get("Source"))) for piece in grid.iter("Piece")]
    counts = [sum(map(len, piece.cells)) for piece in pieces]
    assert len(counts) == 3
    assert sum(counts) == sum(map(len, meshio.read("out/results-0004.vtu").cells))
    assert max(counts) < 0.45 * sum(counts)
    for tag, fields in (("PPointData", pieces[0].point_data), ("PCellData", pieces[0].cell_data)):
        assert [array.get("Name") for array in grid.find(tag)] == list(fields)
    reaction = sum(piece.point_data["reaction"].sum(axis=0) for piece in pieces)
    assert reaction[2] == pytest.approx(-summary("out")["applied"][2], rel=1e-4)

    page = Path("out/report.html").read_text()
    run(1, "out", PLAIN)
    assert not [name for name in files_in("out") if "pvtu" in name or "shares" in name]
    labels = [
        re.findall(r'"labels":(\[.*?\]),"lines"', text)
        for text in (page, Path("out/report.html").read_text())
    ]
    assert [[one.count('"') for one in page] for page in labels] == [[0, 24, 0]] * 2


def test_checkpoint_in_pieces_resumes_on_other_numbers_of_ranks():
    changes = [*PLAIN, "stages=[{analysis='safety'}]"]
    run(1, "whole", changes)
    expected = summary("whole")
    building = sum(stage["steps"] for stage in expected["stages"][:-1])
    for ranks, limit in ((3, building // 2), (1, building - 200), (3, building + 1500)):
        log = run(ranks, "out", [*changes, f"solver.max_steps={limit}"], "--resume", code=4)
        assert ("Resuming" in log, "whole model" in log) == (limit != building // 2, False)
        assert len(list(Path("out/shares").glob("checkpoint-*"))) == ranks
    assert Path("out/checkpoint.bin").stat().st_size < min(
        piece.stat().st_size for piece in Path("out/shares").glob("checkpoint-*")
    )
    run(2, "out", changes, "--resume")
    assert summary("out")["safety_factor"] == pytest.approx(expected["safety_factor"], abs=0.011)
    assert_same_wall(summary("out"), expected, 0.005)
    assert not [name for name in files_in("out") if "checkpoint" in name]


def test_resumed_stretches_end_as_unbroken_ones_and_bad_pieces_are_refused():
    changes = [*PLAIN, "solver.history=frozen", "solver.tolerance=1e-3"]
    run(2, "whole", [*changes, "solver.max_steps=1200"], code=4)
    run(2, "out", [*changes, "solver.max_steps=700"], code=4)
    shutil.copytree("out", "bad")
    run(2, "out", [*changes, "solver.max_steps=1200"], "--resume", code=4)
    assert summary("out")["state_hash"] == summary("whole")["state_hash"]

    assert "each rank needs at least 2 m" in run(4, "bad", changes, "--resume", code=2)
    first, second = sorted(Path("bad/shares").glob("checkpoint-*"))
    before = files_in("bad")
    second.write_bytes(first.read_bytes())
    assert "not the piece that its name says" in run(1, "bad", changes, "--resume", code=2)
    second.write_bytes(first.read_bytes()[:-1])
    assert "damaged" in run(1, "bad", changes, "--resume", code=2)
    assert files_in("bad") == before
    second.unlink()
    assert f"{second}: cannot resume" in run(1, "bad", changes, "--resume", code=2)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ("model.section=true", "a section is only one bay long"),
        ("probes=[{name='p', at=[0, 1, 1], quantity='displacement.x'}]", "a probe is given by its place"),
        ("stages=[{name='more', loads=[{group='crest', pressure=1000}]}]", 'the stage "more" has loads'),
    ],
)
def test_ranks_say_why_they_hold_the_whole_of_a_wall(change, why):
    log = run(2, "out", [*PLAIN, change, "solver.max_steps=50"], code=4)
    assert f"Every rank holds the whole model, because {why}" in log
    assert not Path("out/shares").exists()


def test_checkpoint_of_one_process_resumes_on_ranks():
    run(1, "out", [*PLAIN, "solver.max_steps=500"], code=4)
    assert "the checkpoint is of the whole" in run(
        2, "out", [*PLAIN, "solver.max_steps=600"], "--resume", code=4
    )
