"""Pictures of polyhedra in two and three dimensions."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from pylrs.arrays import Array, as_array
from pylrs.errors import InputError
from pylrs.extras import require

if TYPE_CHECKING:
    from pylrs.polyhedron import Polyhedron

FILL, INK = "#7fb2d9", "#17456b"


def draw(P: "Polyhedron", ax: Any = None) -> Any:
    """An unbounded set is cut off at a box, and the cuts get no outline."""
    d = P.ambient_dim
    if d not in (2, 3):
        raise InputError(f"only sets with 2 or 3 coordinates can be drawn; this one has {d}")
    require("matplotlib", "plot", "drawing")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure().add_subplot(projection="3d" if d == 3 else None)
    if (ax.name == "3d") != (d == 3):
        raise InputError(f"a set with {d} coordinates needs {d}-D axes")
    ax.set(**{f"{name}label": f"$x_{k}$" for k, name in enumerate("xyz"[:d], 1)})
    if P.is_empty:
        ax.set_title("the empty set")
        return ax

    low, high = _window(P)
    (A, b), identity = P.inequalities, np.eye(d, dtype=int)
    shown = P
    if not P.is_bounded:
        walls = np.vstack([A, identity, -identity]), np.concatenate([b, high, -low])
        shown = type(P).from_inequalities(*walls, *P.equations)
    points = _floats(shown.vertices)
    on_wall = np.hstack([shown.vertices == low, shown.vertices == high])
    faces = [np.flatnonzero(face) for face in shown.incidence.T] if shown.dim == 3 else []
    faces += [np.arange(len(points))] if shown.dim == 2 else []
    _fill(ax, [_in_cyclic_order(points[f]) for f in faces if not on_wall[f].all(axis=0).any()], d)
    if shown.dim == 3:
        cuts = [_in_cyclic_order(points[f]) for f in faces if on_wall[f].all(axis=0).any()]
        _fill(ax, cuts, d, opacity=0.1)
    for edge in shown.edges:
        if not on_wall[edge].all(axis=0).any():
            ax.plot(*points[edge].T, color=INK, linewidth=1.2)
    if not len(P.lines):
        ax.plot(*_floats(P.vertices).T, "o", color=INK, markersize=4)

    limits = list(zip(_floats(low), _floats(high)))
    ax.set(**{f"{name}lim": limit for name, limit in zip("xyz", limits)})
    extents = _floats(high - low)
    if extents.max() < 10 * extents.min():
        ax.set_aspect("equal")
    return ax


def _window(P: "Polyhedron") -> tuple[Array, Array]:
    """A box with every vertex strictly inside, and room to see where the set runs off."""
    low, high = P.vertices.min(axis=0), P.vertices.max(axis=0)
    size: Any = max(high - low) or Fraction(1)
    margin = np.where(high > low, high - low, size) / 10
    directions = np.vstack([P.rays, P.lines, -P.lines])
    return (
        low - np.where((directions < 0).any(axis=0), size, margin),
        high + np.where((directions > 0).any(axis=0), size, margin),
    )


def _floats(values: Array) -> Array:
    return as_array(values, "the picture", exact=False)


def _in_cyclic_order(polygon: Array) -> Array:
    centred = polygon - polygon.mean(axis=0)
    centred = centred / np.where(centred.any(axis=0), np.abs(centred).max(axis=0), 1)
    u, v = np.linalg.svd(centred, full_matrices=False)[0].T[:2]
    return np.asarray(polygon[np.argsort(np.arctan2(v, u))])


def _fill(ax: Any, polygons: list[Array], d: int, opacity: float = 0.4) -> None:
    from matplotlib.collections import PolyCollection
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    if polygons:
        kind = Poly3DCollection if d == 3 else PolyCollection
        ax.add_collection(kind(polygons, facecolor=FILL, alpha=opacity), autolim=False)
