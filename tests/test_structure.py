import pytest
from structure import includes, reached_from

GRAPH = includes()


def test_no_folder_comes_back_to_itself():
    assert [folder for folder in list(GRAPH) if folder in reached_from(GRAPH, folder)] == []


@pytest.mark.parametrize(
    ("folder", "strangers"),
    [
        ("kernels", {"host/io"}),
        ("host/design", {"host/fem", "host/models", "host/report"}),
        ("host/fem", {"host/site", "host/design", "host/models", "host/report", "host/page"}),
    ],
)
def test_folder_knows_nothing_of_what_it_must_not(folder, strangers):
    assert strangers | {folder} <= GRAPH.keys()
    assert not reached_from(GRAPH, folder) & strangers
