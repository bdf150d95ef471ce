"""Runs CalculiX, the other program that results are checked against."""

import subprocess
from pathlib import Path

import numpy as np


def card(keyword, lines=()):
    """A keyword and its data. CalculiX reads at most 16 entries on a line, and 20 characters in each."""
    text = f"*{keyword}\n"
    for line in lines:
        words = [word if isinstance(word, str) else f"{word:.12g}" for word in line]
        text += ",\n".join(",".join(words[i : i + 16]) for i in range(0, len(words), 16)) + "\n"
    return text


def solve(deck):
    """The tables that the deck prints, in order, each as its time and its rows."""
    Path("deck.inp").write_text(deck)
    done = subprocess.run(["ccx", "deck"], capture_output=True, text=True, check=False)
    assert "Job finished" in done.stdout, done.stdout[-2000:]
    tables = []
    for line in Path("deck.dat").read_text().splitlines():
        if "time" in line:
            tables.append((float(line.split()[-1]), []))
        elif line.strip():
            tables[-1][1].append([float(word) for word in line.split()])
    return [(time, np.array(rows)) for time, rows in tables]
