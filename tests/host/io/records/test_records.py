"""Earthquake records, on a block that is free to slide. Its velocity is minus the ground's."""

import html
import os
import re
from pathlib import Path

import numpy as np
import pytest
import records
from program import Run, jakago, refusal, scene_file, with_changes

pytestmark = pytest.mark.quick

BLOCK = """
    model = {kind="box", size=[1, 1], divisions=[1, 1]}
    materials.s = {law="elastic", young="1 MPa", poisson=0.3, density=2000}
    parts = [{group="all", material="s"}]
    supports = [{group="all", fix=["y"]}]
    stages = [{name="quake", analysis="dynamic", increments=12, shaking={path="record.txt"}}]
    probes = [{name="v", quantity="velocity.x", group="all"}]
    solver = {precision="double"}
"""
WAVE = np.sin(np.linspace(0, 8 * np.pi, 400, endpoint=False))


def write(lines, encoding="utf-8"):
    text = lines if isinstance(lines, str) else "\r\n".join(lines) + "\r\n"
    Path("record.txt").write_bytes(text.encode(encoding))


def keys(*pairs):
    return [f"stages.0.shaking.{pair}" for pair in pairs]


def check(*pairs):
    done = jakago("check", scene_file(BLOCK), *with_changes(keys(*pairs)))
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("form", records.FORMS)
def test_one_motion_in_every_form_gives_one_answer(form, seed):
    draw = np.random.default_rng(seed)
    step = draw.choice([0.005, 0.01, 0.02])
    motion = np.convolve(draw.normal(size=12 * draw.integers(8, 14) + 3), [0.5, 1, 0.5], "valid")
    motion -= motion.mean()
    writer, needed = records.FORMS[form]
    write(writer(motion, step), "shift-jis" if form in ("jma", "japanese") else "utf-8")
    options = ["--encoding=shift_jis"] if form == "japanese" else []  # JMA defines its own
    run = Run(BLOCK, *keys(*(key.format(dt=step) for key in needed)), options=options)
    ground = np.cumsum(step * (motion[1:] + motion[:-1]) / 2)
    stride = len(ground) // 12
    assert run.history("time")[-1] == pytest.approx(step * len(ground))
    assert -run.history("v") == pytest.approx(ground[stride - 1 :: stride], abs=2e-4 * abs(ground).max())
    assert run.summary["warnings"] == []


@pytest.mark.parametrize(
    ("text", "velocity"),
    [
        ("Time (s),Acceleration (g)\n0,0\n0.5,0.5\n1,0\n", 9.81 / 4),
        ("Time (s),Acceleration (gal)\n0,0\n0.5,30\n1,0\n", 0.15),
        ("# NPTS=3, DT=0.5\n0 0\n0.5 0.5\n1 0\n", 0.25),
        ("A pulse\nNo site\nIn g\nNPTS= 3, DT= .5 SEC\n0 0.1 0\n*** the end ***\n", 0.981 / 2),
        ("In units of cm/sec/sec\nNPTS= 3, DT= .5 SEC\n0 10 0 0 0\n", 0.05),
        ("Time,Acc,Vel,Disp\n0,0,0,0\n0.5,0.5,0.1,0\n1,0,0.25,0.1\n", 0.25),
        ("Acceleration time history\n0,0.1\n0.5,0.2\n1,0.3\n", 0.2),
        ("Site: shear wave velocity 300 m/s\n0,0 start\n0.5,0.5 # the peak\n1,0\nMax,0.5\n", 0.25),
        ("0,0 g\n0.5,0.5 g\n1,0 g\n", 9.81 / 4),
        ("0 ms,0 gal\n500 ms,50 gal\n1000 ms,0 gal\n", 0.25),
        ("t,a (gal)\n0,0\n0.5,1 000.0\n1,0\n", 5),
        ("x,y\n0,0\n0.5,0.5\n1,0\n# in units of g\n", 9.81 / 4),
        ("Acceleration record, Nowhere\n0,0\n0.5,0.5\n1,0\n", 0.25),
        ("t;a (mm/s2)\n0;0\n0,5;1.000\n1;0\n", 0.5),
        ("-0.5,0\n0,0.5\n0.5,0\n", 0.25),
        ("-2,0\n-1.5,0.5\n-1,0\n", 0.25),
        ("#AmplitudeUnit: gal\n0,0\n0.5,30\n1,0\n", 0.15),
        ("Peak 30 at 0.5 s, units: gal\n0,0\n0.5,30\n1,0\n", 0.15),
        ("0,0\n# in gal\n0.5,30\n1,0\n", 0.15),
        ("0,0 # unit: gal\n0.5,30\n1,0\n", 0.15),
        ("0,0\n0.5,0.5\n1,0\nUnits: g, where 1 g is 9.81 of SI\n", 9.81 / 4),
        ("4 0.5\n0.5 0\n1 1\n1.5 1\n2 0\n", 1),
        ("Units: gal\n4, 0.5\n0\n100\n100\n0\n", 1),
        ("0.5 6\n0 1 1\n1 1 0\n\n", 2),
        ("0,0\n0.501,0\n0.502,10\n0.503,0\n9,0\n", 0.01),
    ],
)
def test_what_a_record_says_of_itself_is_obeyed(text, velocity):
    write(text)
    run = Run(BLOCK)
    assert -run["v"] == pytest.approx(velocity, rel=1e-6)
    assert run.summary["warnings"] == []


@pytest.mark.parametrize(
    ("text", "given", "cause"),
    [
        (
            "Time (s),Velocity (m/s)\n0,0\n1,1\n",
            [],
            "record.txt:1: this is not a record of acceleration, but of velocity",
        ),
        ("t (s),x (cm)\n0,0\n1,1\n", [], "but of displacement"),
        ("Velocity time history\n0,0\n1,1\n", [], "but of velocity"),
        ("A\nB\nDISPLACEMENT TIME SERIES IN UNITS OF CM\nNPTS=2, DT=.01 SEC\n1 2\n", [], "record.txt:3"),
        ("Period (s),Sa (g)\n0.1,1\n0.2,2\n", [], "spectrum"),
        ("Time,Acc,Vel\n0,0,0\n1,1,1\n", ["column=3"], "but of velocity"),
        ("Time,Acc (m/s)\n0,0\n1,1\n", [], "not a unit of acceleration"),
        ("Time,Acc (g x 1000)\n0,0\n1,1\n", [], "unclear what the factor"),
        ("Time,Acc (counts)\n0,0\n1,1\n", [], "not a known unit"),
        ("Time,Acc (g)\n0,0\n1,1\n", ["unit=gal"], 'the record is in g, but the scene says unit = "gal"'),
        ("Acceleration in g\nUnits: gal\n0,0\n1,1\n", [], "two units"),
        ("Time,Acc\n0,0\n1,1\n", ["time_step=0.01"], "1 s apart, but the scene gives a time step of 0.01 s"),
        ("# dt = 0.5\n0,0\n1,1\n2,0\n", [], "its heading gives a time step of 0.5 s"),
        ("0\n0.1\n0\n", [], "time_step"),
        ([str(value) for value in WAVE], ["time_step=0.01"], "names no unit"),
        ("t,a (furlongs)\n0,0\n1,1\n", [], "names no unit"),
        ("200 0.01\n" + "".join(f"{i / 100} 0\n" for i in range(1, 150)), ["unit=g"], "promises 200 values"),
        ("Site 7\n" + "1 2 3 4 5\n" * 4 + "Component N10E\n" + "1 2 3 4 5\n" * 4, [], "copy one component"),
        ("0\nnan\n0\n", ["time_step=1"], "record.txt:2"),
        ("t,a\n0,0\n1,1.5-\n2,0\n", [], "record.txt:3"),
        ("0,0 g\n1,1 gal\n", [], "record.txt:2: this row does not have the units"),
        ("t,a\n0,0\n1,1\n2,\n", [], "record.txt:4"),
        ("t,a\n0,0\n1,1\nn/a,0\n", [], "record.txt:4"),
        ("t,a\n0,0\nsecond event\n1,1\n", [], "record.txt:3"),
        ("0;0.5\n0,5;1.000\n", [], "thousands separator"),
        ("1700000000,0\n1700000001,1\n", [], "from its start"),
        (records.jma(WAVE, 0.01), ["column=north"], "1 (NS), 2 (EW), 3 (UD)"),
        (records.at2(WAVE, 0.01), ["unit=m/s2"], "the record is in g"),
        (records.at2(WAVE, 0.01), ["time_step=0.02"], "0.01 s apart"),
        (records.esm(WAVE, 0.01, "VELOCITY", "cm/s"), [], "but of velocity"),
        (records.smc(WAVE, 0.01, "3 VELOCITY"), [], "but of velocity"),
        (records.cosmos(WAVE, 0.01, "counts(50)"), [], "not a known unit"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_record_that_is_unfit_or_clashes_with_the_scene_is_refused_by_its_cause(text, given, cause):
    write(text)
    assert cause in refusal(BLOCK, *keys(*given))


@pytest.mark.parametrize(
    "writer", [records.at2, records.knet, records.esm, records.cosmos, records.csmip, records.smc]
)
def test_record_that_was_cut_short_is_refused(writer):
    lines = writer(WAVE, 0.01)
    write(lines[: len(lines) * 2 // 5])
    assert "but the file holds" in refusal(BLOCK)


@pytest.mark.parametrize(
    ("text", "given", "doubt"),
    [
        (records.jma(WAVE, 0.01), [], "Number 1 (NS) is used"),
        (records.csmip(WAVE, 0.01), [], "Number 2 (90 DEG) is used"),
        (records.jma(WAVE, 0.01), ["column=UD"], "a vertical component"),
        (records.knet(WAVE, 0.01, peak=150), [], "states a peak of 150 gal"),
        ("# Scale factor: 0.01\n0,0\n1,1\n", [], "scale factor, which is not applied"),
        ("NPTS=2, DT=.5\n1 2 3\n", [], "promises 2 values"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_choice_that_the_user_did_not_make_gets_a_warning(text, given, doubt):
    write(text)
    assert doubt in check(*given).stderr


@pytest.mark.parametrize(
    ("given", "share"), [([], 5), (["column=N"], 5), (["column=e"], 4), (["column=U"], 1)]
)
def test_remarks_name_the_unit_and_the_components(given, share):
    """The layout is that of Taiwan's weather bureau."""
    remarks = [
        "#SampleRate(Hz): 50",
        "#AmplitudeUnit:  gal. DCoffset(corr)",
        "#DataSequence: Time U(+); N(+); E(+)",
        "#Data: 4F10.3",
    ]
    write(remarks + [f"{i / 50:10.3f}{a:10.3f}{5 * a:10.3f}{4 * a:10.3f}" for i, a in enumerate(20 * WAVE)])
    done = check(*given)
    assert f" {0.2 * share:g} m/s2 (" in done.stdout
    assert ("a vertical component" in done.stderr) == (share == 1)


def test_check_and_the_report_show_what_was_read():
    write(records.jma(2 * WAVE, 0.01))
    given = ["column=EW", "scale=0.5"]
    run = Run(BLOCK, *keys(*given))
    report = html.unescape((run.folder / "report.html").read_text())
    printed = check(*given).stdout
    for shown in (
        'stage "quake"',
        "JMA",
        "2 (EW)",
        "gal, as the file says",
        "3.99 s",
        "1 m/s2 (0.1019 g)",
        "0.5 m/s2",
    ):
        assert shown in printed
        assert shown in report
    assert "ground acceleration" in report
    crests = next(line for line in printed.splitlines() if re.match(r" +0.5 m/s2 \|", line))
    assert len(re.findall(r"\*+", crests)) == 4


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: os.truncate("record.txt", 257 << 20), "limit of 256 MB"),
        (lambda: write("\n" * 5_000_001), "limit of 5000000 lines"),
        (lambda: write("".join(f"{i}{',0' * 1000}\n" for i in range(3))), "limit of 1000 columns"),
    ],
)
def test_record_beyond_a_limit_is_refused(make, cause):
    write("")
    make()
    assert cause in refusal(BLOCK)
