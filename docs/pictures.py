"""Draw the pictures of reverse-search.md from traces of the port: python docs/pictures.py"""

from itertools import pairwise
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import pylrs

H = np.array([[0, -1], [-4, 1], [0, 1], [1, -1], [3, -2], [1, 0]])
b = np.array([0, 0, 4, 3, 10, 6])
"""The five sides, and then a redundant row through the vertex (6, 4)."""

INK, ACCENT = "#17456b", "#c2410c"


def walk(H, b):
    """The vertex at the start and after each pivot, with the kind of step that led there."""
    steps = pylrs.trace(H=H, b=b, start=[1, 2], exact=True)
    moves = (step for step in steps if step.event in ("start", "down", "up"))
    return [(step.event, step.dictionary[1:3, -1].astype(float)) for step in moves]


def canvas(H, b):
    axes = plt.figure(figsize=(5.4, 3.9)).add_subplot()
    pylrs.Polyhedron.from_inequalities(H, b).plot(axes)
    axes.set(xlim=(-1.2, 7.2), ylim=(-1, 5.2), xlabel="x", ylabel="y", aspect="equal")
    return axes


def arrow(axes, start, end, colour, label=""):
    """It is drawn to the right of its edge, so that the two directions do not cover each other."""
    along = (end - start) / np.linalg.norm(end - start)
    aside = np.array([along[1], -along[0]])
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.8, "shrinkA": 6, "shrinkB": 6}
    axes.annotate("", end + 0.16 * aside, start + 0.16 * aside, arrowprops=style)
    axes.text(*((start + end) / 2 + 0.45 * aside), label, color=colour, ha="center", va="center")


def tree():
    axes = canvas(H[:5], b[:5])
    for (_, child), (event, parent) in pairwise(walk(H[:5], b[:5])):
        if event == "up":
            arrow(axes, child, parent, INK)
    axes.text(0, -0.3, "root", color=INK, ha="center", va="top")
    return axes


def search():
    axes = canvas(H[:5], b[:5])
    for number, ((_, start), (event, end)) in enumerate(pairwise(walk(H[:5], b[:5])), 1):
        arrow(axes, start, end, ACCENT if event == "down" else INK, str(number))
    return axes


def perturbation():
    """Each row that is not of the start moves outwards, and each by less than the one before."""
    moved = b + np.array([0, 0, 0.5, 0.42, 0.4, 0.12]) * np.linalg.norm(H, axis=1)
    assert [event for event, _ in walk(H, moved)] == [event for event, _ in walk(H, b)]
    axes, pentagon = canvas(H, moved), pylrs.Polyhedron.from_inequalities(H, b)
    axes.fill(*pentagon.floats.vertices[pentagon.cyclic_order].T, fill=False, ls="--", ec=INK)
    axes.plot([6, 6], [2.6, 5.2], "--", color=INK, linewidth=1)
    twins = np.array([x for event, x in walk(H, moved) if event == "down" and x[0] > 6])
    axes.plot(*twins.T, "o", color=ACCENT, markersize=8, zorder=9)
    return axes


if __name__ == "__main__":
    plt.rcParams["svg.hashsalt"] = "pylrs"  # The same picture then gives the same file.
    for draw in (tree, search, perturbation):
        file = Path(__file__).with_name(f"pentagon-{draw.__name__}.svg")
        draw().figure.savefig(file, bbox_inches="tight", metadata={"Date": None})
