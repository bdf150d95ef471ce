"""A scan solves once the stages that its variants have in common."""

import pytest
from program import SCENES, Run, jakago, rows, with_changes

SMALL = (
    "model.section=true",
    "model.element_size=0.5",
    "model.courses=[{width=1.5, height=1}, {width=1, height=1}]",
)


@pytest.mark.parametrize(
    "vary",
    [
        ("model.backfill.surcharge=5e3,15e3", "materials.sand.friction=30,34"),
        ("model.earthquake.horizontal=0.05,0.1", "model.water.level=0.5,1"),
        ("model.joint_friction=25,35", "materials.mesh.slip_stiffness=1e5,1e6"),
    ],
)
def test_each_variant_gets_the_answer_of_a_run_of_its_own(vary):
    options = [word for one in vary for word in ("--vary", one)]
    done = jakago("scan", SCENES / "wall.toml", "-o", "out", "--threads", "1", *with_changes(SMALL), *options)
    assert done.returncode == 0, done.stderr
    found = rows("out/scan.csv")
    assert len({row["wall.sway"] for row in found}) == 4
    for row in found[1:]:
        alone = Run("wall", *SMALL, *(f"{key}={row[key]}" for key in list(row)[:2])).summary
        assert [float(row[f"wall.{name}"]) for name in ("sway", "bulge")] == [
            alone["wall"][name] for name in ("sway", "bulge")
        ]
