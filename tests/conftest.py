import os

import pytest
from served import chromium

# Each worker has a core, so the programs that it starts take no more unless a test asks.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ["OMP_NUM_THREADS"] = "1"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def browser():
    with chromium() as driver:
        yield driver


class Verifier:
    """Checks results, and records them as rows of the verification page.

    The `basis` of a reference is "outside", "calibration" or "ourselves". `changed` names whatever was not left
    at the product's defaults.
    """

    def __init__(self, record_property):
        self.record_property = record_property

    def record(self, *fields):
        self.record_property("row", "|".join(map(str, fields)))

    def __call__(self, section, what, found, reference, share=None, *, basis="outside", changed=""):
        """With no share, the two values are only set side by side."""
        self.record(basis, section, what, found, reference, share, changed)
        if share is not None:
            assert found == pytest.approx(reference, rel=share), what

    def error(self, section, what, error, limit, *, basis="outside", changed=""):
        self.record(basis, section, what, error, "limit", limit, changed)
        assert error < limit, what


@pytest.fixture
def verify(record_property):
    return Verifier(record_property)
