"""The guards of the page's server, and its care of the scene's file."""

import json
import socket
import time
from pathlib import Path

import pytest
from design import BLOCK, SOILS
from program import jakago
from served import Server

pytestmark = pytest.mark.quick

SCENE = Path("site/wall.toml")


@pytest.fixture
def server():
    SCENE.parent.mkdir()
    SCENE.write_text(BLOCK)
    with Server(SCENE) as started:
        yield started


def finished(server, **request):
    state = server.ask("job", **request)
    while state.get("is_running"):
        time.sleep(0.02)
        state = server.ask("job")
    return state


def test_it_listens_on_the_loopback_address_alone(server):
    sockets = [
        line.split() for name in ("tcp", "tcp6") for line in Path("/proc/net", name).read_text().splitlines()
    ]
    ours = [
        local for _, local, _, state, *_ in sockets if state == "0A" and local.endswith(f":{server.port:04X}")
    ]
    assert ours == [f"0100007F:{server.port:04X}"]
    done = jakago("open", SCENE, "--no-browser", f"--port={server.port}", timeout=20)
    assert (done.returncode, "in use" in done.stderr) == (2, True)


def test_each_request_needs_the_token_which_is_new_each_time(server):
    assert server.send("")[0] == server.send("api/scene")[0] == 200
    with Server(SCENE) as other:
        for root in ("/", server.root[:-2] + "/", server.root[:-1], other.root):
            assert server.send(root)[0] == server.send(root + "api/scene")[0] == 403
            assert server.send(root + "api/scene", '{"text": ""}')[0] == 403
    assert len(server.root) == 34


def test_other_hosts_and_origins_are_refused(server):
    request = json.dumps(server.ask("scene") | {"text": "# changed"})
    for headers in (
        {"Host": f"example.test:{server.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{server.port + 1}"},
    ):
        assert server.send("api/scene", request, headers)[0] == 403, headers
    assert SCENE.read_text() == BLOCK
    assert server.send("api/scene", request, {"Origin": f"http://127.0.0.1:{server.port}"})[0] == 200
    assert SCENE.read_text() == "# changed"


def test_a_request_is_refused_by_its_size_before_it_is_read(server):
    for header, status in (("Content-Length: 3000000", 413), ("Transfer-Encoding: chunked", 411)):
        with socket.create_connection(("127.0.0.1", server.port), timeout=3) as link:
            start = f"POST {server.root}api/view HTTP/1.1\r\nHost: 127.0.0.1:{server.port}"
            link.sendall(f"{start}\r\n{header}\r\n\r\n".encode())
            assert link.recv(12) == b"HTTP/1.1 %d" % status
    assert server.send("x" * 2000)[0] == 414
    assert server.send("api/scene", "", method="PUT")[0] == 405


def test_it_goes_on_after_requests_that_make_no_sense(server):
    for body in ("", "{", "[]", '{"text": 1}', "[" * 100_000, '{"text": "", "edits": [1]}'):
        assert server.send("api/view", body)[0] == 400, body[:30]
    for key in (
        "",
        ".",
        "model..x",
        "model.courses.9.width",
        "model.courses.+x",
        "model.kind.x",
        "a." * 50_000,
    ):
        for edit in ({"key": key, "value": "1"}, {"key": key}):
            answer = server.ask("view", text=BLOCK, edits=[edit], quick=True)
            assert answer.get("error") or answer["errors"] or answer["text"] == BLOCK, key[:30]
    assert server.ask("view", text="a = " + "[" * 100_000)["errors"]
    assert server.ask("view", text=BLOCK)["checks"]


def test_only_results_under_the_scenes_folder_are_served(server):
    files = finished(server, job="check", text=BLOCK)["result"]["files"]
    assert "results/wall/page-check/calculation.html" in files
    assert all(server.send(name) == (200, (SCENE.parent / name).read_bytes()) for name in files)
    Path("private.txt").write_text("private")
    Path("site/results/link.txt").symlink_to(Path("private.txt").resolve())
    for path in (
        "wall.toml",
        "../private.txt",
        "results/../../private.txt",
        "results/%2e%2e/wall.toml",
        "results/link.txt",
    ):
        assert server.send(path)[0] in (400, 403, 404), path


@pytest.mark.parametrize(
    "scene",
    [
        BLOCK + "profile.path = PATH",
        BLOCK + "[checks]\ncode = PATH",
        SOILS + 'model = {kind="slope", ground={material="sand", surface={path=PATH, layer="0"}}}',
        SOILS
        + 'model = {kind="slope", ground={material="sand", surface=[[0, 0], [9, 3]], borehole.path=PATH}}',
        SOILS + 'model = {kind="file", path=PATH}',
    ],
    ids=["profile", "annex", "drawing", "borehole", "mesh"],
)
def test_a_scene_cannot_read_a_file_outside_its_folder(server, scene):
    Path("private.toml").write_text("private = 1")
    Path("site/link.toml").symlink_to(Path("private.toml").resolve())
    for path in ("../private.toml", str(Path("private.toml").resolve()), "link.toml"):
        text = scene.replace("PATH", json.dumps(path))
        assert "outside" in finished(server, job="check", text=text)["error"]


def test_nothing_is_written_outside_the_scenes_folder(server):
    Path("elsewhere").mkdir()
    Path("site/results").symlink_to(Path("elsewhere").resolve())
    assert "leads out of" in finished(server, job="check", text=BLOCK)["error"]
    with Server("site") as fresh:
        for name in ("../new.toml", str(Path("new.toml").resolve()), "new.sh", "wall.toml"):
            assert "error" in fresh.ask("scene", text="# new", name=name), name
        assert fresh.ask("scene", text="# new", name="new.toml")["saved"]
    assert sorted(map(str, Path().rglob("*"))) == [
        "elsewhere",
        "site",
        "site/new.toml",
        "site/results",
        str(SCENE),
    ]
    assert SCENE.read_text() == BLOCK


def test_a_file_that_has_changed_is_not_overwritten(server):
    old = server.ask("scene")
    SCENE.write_text("# another's")
    for version in (old["version"], None):
        answer = server.ask("scene", text="# mine", version=version)
        assert (answer["saved"], SCENE.read_text()) == (False, "# another's")
    assert server.ask("scene", text="# mine", version=answer["version"])["saved"]
    assert SCENE.read_text() == "# mine"


def test_a_scene_that_is_not_utf8_is_refused_and_kept():
    Path("old.toml").write_bytes('title = "蛇籠"'.encode("cp932"))
    done = jakago("open", "old.toml", "--no-browser", timeout=20)
    assert (done.returncode, "UTF-8" in done.stderr) == (2, True)
