"""Print the project's folders and their includes as a graph for Graphviz, with a wall's way through them."""

import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]

WAY_OF_A_WALL = {
    "host/app": "1 runs the job; 9 writes the files",
    "host/scene": "2 reads the scene",
    "host/site": "3 describes the wall in its ground",
    "host/design": "4 makes the classical checks",
    "host/models": "5 meshes it; 7 measures it",
    "host/fem": "6 solves the stages",
    "host/report": "8 makes the summary and the report",
}


def folder_of(path: str) -> str:
    first, second, *_ = path.split("/")
    return f"host/{second}" if first == "host" else {"jakago": "include"}.get(first, first)


def includes() -> dict[str, set[str]]:
    """The other folders that each one includes."""
    found: dict[str, set[str]] = defaultdict(set)
    for top in ("host", "include", "kernels", "python"):
        for path in (ROOT / top).rglob("*.[ch][pu]*"):
            own = folder_of(str(path.relative_to(ROOT)))
            if path.suffix in (".cpp", ".hpp", ".cu", ".cuh"):
                found[own] |= set(map(folder_of, re.findall(r'#include "(.+/.+)"', path.read_text()))) - {own}
    return found


def reached_from(graph: dict[str, set[str]], folder: str) -> set[str]:
    reached, waiting = set(), list(graph[folder])
    while waiting:
        if (other := waiting.pop()) not in reached:
            reached.add(other)
            waiting += graph[other]
    return reached


def main() -> None:
    """An arrow that others imply is left out."""
    graph = includes()
    print('digraph { ranksep=0.25; node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11]')
    for folder, others in sorted(graph.items()):
        step = WAY_OF_A_WALL.get(folder)
        label = f"<b>{folder}</b>" + (f"<br/>{step}" if step else "")
        print(f'"{folder}" [label=<{label}>, fillcolor="{"#fde9c4" if step else "#eef1f4"}"]')
        for other in sorted(others.difference(*(reached_from(graph, one) for one in others))):
            print(f'"{folder}" -> "{other}"')
    print("}")


if __name__ == "__main__":
    main()
