"""The race's ladders. Each begins with the cheapest setting that a search found for the drop at 60°.

The drop at 120° climbs the same ladders, and had no part in the search.
"""

from blocks import HalfBall
from entrants import Edges, Pyoomph, Sessile
from history import AXISYMMETRIC, PLANE, SPACE
from ladder import Ladder

OURS = {
    PLANE: Ladder(
        Sessile(lumping=0.125),
        [
            (Edges(0.5), 10),
            (Edges(0.33), 10),
            (Edges(0.25), 10),
            (Edges(0.2, 0.09, 0.8), 20),
            (Edges(0.125, 0.06, 0.5), 50),
            (Edges(0.1, 0.03, 0.4), 70),
            (Edges(0.07, 0.015, 0.28), 100),
            (Edges(0.05, 0.0075, 0.2), 150),
        ],
    ),
    AXISYMMETRIC: Ladder(
        Sessile(lumping=0),
        [
            (Edges(0.25, 0.06, 1), 17),
            (Edges(0.2, 0.06, 0.8), 18),
            (Edges(0.16, 0.045, 0.64), 30),
            (Edges(0.1, 0.0225, 0.4), 80),
            (Edges(0.07, 0.015, 0.28), 110),
            (Edges(0.05, 0.0075, 0.2), 150),
            (Edges(0.035, 0.0045, 0.14), 220),
            (Edges(0.025, 0.003, 0.1), 300),
        ],
    ),
    SPACE: Ladder(
        Sessile(lumping=0.125),
        [
            (Edges(0.4), 15),
            *((Edges(h, h_bulk=2 * h), steps) for h, steps in ((0.3, 18), (0.2, 24), (0.17, 30), (0.14, 36))),
        ],
    ),
}


def half(across: int, up: int, layers: int, grading: float, box: float = 0.4) -> HalfBall:
    return HalfBall(2, across, up, layers, grading, left=0, box=box)


def quarter(across: int, up: int, layers: int, grading: float) -> HalfBall:
    return HalfBall(3, across, up, layers, grading, left=0)


QUARTER = Sessile(lumping=0.125, mirror="xy")
PEER = Pyoomph()
FINE = [(half(n, n + 1, n, 2.5), steps) for n, steps in ((3, 50), (4, 70), (5, 100), (6, 140))]
THEIRS = {
    PLANE: Ladder(PEER, [(half(1, 2, 1, 1.25, 0.5), 15), (half(2, 3, 2, 1.5, 0.5), 20), *FINE]),
    AXISYMMETRIC: Ladder(PEER, [(half(1, 2, 1, 1.25, 0.5), 24), (half(2, 3, 2, 1.5, 0.5), 26), *FINE]),
    SPACE: Ladder(
        PEER,
        [
            (quarter(1, 3, 1, 1), 23),
            (quarter(2, 3, 1, 1.25), 30),
            (quarter(2, 3, 2, 1.75), 40),
            (quarter(3, 4, 2, 2), 50),
        ],
    ),
}
