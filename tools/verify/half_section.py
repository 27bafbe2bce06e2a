"""The free surface of a round drop, read from the snapshots of its half section."""

import numpy as np

from results import Array, Results


class HalfSection(Results):
    """A round run, with its snapshots read as the plane meshes that they are."""

    @property
    def dimension(self) -> int:
        return 2


def meridian(run: Results, t: float = np.inf) -> Array:
    """The edges of the free surface, as pairs of points in r and z. The axis is left out."""
    snapshot = HalfSection(run.folder).snapshot(t)
    edges = snapshot.x[snapshot.surface]
    return np.asarray(edges[(edges[..., 0] > 0).any(axis=1)])


def edge_at_line(run: Results) -> float:
    """The length of the surface edge that ends on the wall, in the last snapshot."""
    edges = meridian(run)
    start, end = edges[edges[..., 1].min(axis=1).argmin()]
    return float(np.linalg.norm(end - start))
