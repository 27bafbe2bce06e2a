"""The look that all our pictures share."""

import io
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from results import Array

# Okabe and Ito's colours, which stay distinct for colour-blind readers.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY = "#CC79A7", "#56B4E9"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
INK, GREY, WALL, WATER = "#222222", "#777777", "#D9D6D0", "#D6EAF8"


def new_figure(width: float, height: float, margin: float = 0.04167) -> Figure:
    """An empty figure in our style, with its size and its side margins in inches. It needs no display."""
    mpl.rcdefaults()
    mpl.rc("font", size=10)
    mpl.rc("figure.constrained_layout", w_pad=margin)
    mpl.rc("axes", titlesize=11, titlelocation="left", edgecolor=GREY, axisbelow=True, grid=True, xmargin=0)
    mpl.rc("axes", prop_cycle=f"cycler(color={list(COLOURS)})")
    mpl.rc("axes.spines", top=False, right=False)
    mpl.rc("axes.formatter", useoffset=False, use_mathtext=True, limits=(-3, 5))
    mpl.rc("grid", color="#EBEBEB")
    mpl.rc("legend", fontsize=9, edgecolor="none", framealpha=0.85)
    mpl.rc("lines", linewidth=1.5)
    mpl.rc("agg.path", chunksize=10000)
    return Figure(figsize=(width, height), layout="constrained")


def freeze_layout(figure: Figure) -> None:
    """Keeps the axes where they are. Layout engines need matplotlib 3.6, and Ubuntu 22.04 has 3.5."""
    if hasattr(figure, "set_layout_engine"):
        figure.set_layout_engine("none")
    else:
        figure.set(constrained_layout=False)


def make_room_for_legend(axes: Axes, columns: int, row_height: float = 0.09) -> None:
    rows = -(-len(axes.get_legend_handles_labels()[1]) // columns)
    if not rows:
        return
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + row_height * rows * (high - low))
    axes.legend(loc="upper left", ncol=columns, columnspacing=1, handlelength=1.4, borderaxespad=0.2)


def sizes(values: Array) -> Array:
    """Absolute values for a logarithmic axis, on which exact zeros are left out."""
    return np.where(values == 0, np.nan, np.abs(values))


def render(figure: Figure, dpi: int) -> Image.Image:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
    return Image.open(buffer).convert("RGB")


def with_palette(picture: Image.Image, size: int = 256) -> Image.Image:
    """The picture in so many colours. Each next one is that which is commonest and worst served so far."""
    pixels = np.asarray(picture, dtype=np.int32)
    codes, places, counts = np.unique(pixels @ [65536, 256, 1], return_inverse=True, return_counts=True)
    colours = codes[:, None] >> np.array([16, 8, 0]) & 255
    chosen: list[int] = []
    nearest, distance = np.zeros(len(codes), np.uint8), np.full(len(codes), np.inf)
    while len(chosen) < min(size, len(codes)):
        chosen.append(int(np.argmax(np.sqrt(counts) * np.minimum(distance, 1e6))))
        to_new = ((colours - colours[chosen[-1]]) ** 2).sum(axis=1)
        nearest[to_new < distance] = len(chosen) - 1
        distance = np.minimum(distance, to_new)
    indexed = Image.fromarray(nearest[places].reshape(pixels.shape[:2]))
    indexed.putpalette(colours[chosen].astype(np.uint8).tobytes())
    return indexed


def save(figure: Figure, path: Path, dpi: int = 130) -> None:
    """Writes a PNG of 256 colours, which is a third of the size. An old one stays until the new is whole."""
    unfinished = path.with_suffix(".part")
    with_palette(render(figure, dpi)).save(unfinished, "PNG")
    unfinished.replace(path)
