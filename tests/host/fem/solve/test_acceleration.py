import pytest
from program import Run


def test_coarse_space_reaches_the_same_equilibrium_in_far_fewer_steps():
    bent = (
        "model.divisions=[10, 10, 30]",
        "materials.soil={law='elastic', young=5e7, poisson=0.3}",
        "supports=[{group='zmin', fix=['x', 'y', 'z']}]",
        "stages=[{loads=[{group='zmax', force=[1e3, 0, -1e4]}]}]",
        "probes=[{name='tip', group='zmax', quantity='displacement.x'}]",
    )
    plain, quick = Run("block", *bent, "solver.acceleration=none"), Run("block", *bent)
    assert quick["tip"] == pytest.approx(plain["tip"], rel=1e-3)
    assert quick.summary["steps"] < plain.summary["steps"] / 3
