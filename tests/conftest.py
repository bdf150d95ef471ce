import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def verify(record_property):
    """Checks a value against an outside reference, and records both for the verification page.

    With no share, the two are only set side by side.
    """

    def check(section, what, found, reference, share=None):
        record_property("row", f"{section}|{what}|{found}|{reference}|{share}")
        if share is not None:
            assert found == pytest.approx(reference, rel=share), what

    return check
