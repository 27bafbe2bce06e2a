"""Writes frames as a GIF that loops."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from PIL import Image

import style

COLOURS = 48
UNSEEN = 255


class Palette:
    """One set of colours for all frames, so that what stands still neither flickers nor is stored again."""

    def __init__(self, samples: Sequence[Image.Image]) -> None:
        indexed = style.with_palette(
            Image.fromarray(np.vstack([np.asarray(one) for one in samples])), COLOURS
        )
        self.colours = np.array(indexed.getpalette()).reshape(-1, 3)[: np.asarray(indexed).max() + 1]
        self.nearest = np.full(1 << 24, UNSEEN, np.uint8)  # for each RGB colour

    def applied_to(self, frame: Image.Image) -> Image.Image:
        pixels = np.asarray(frame, dtype=np.int32)
        codes = pixels[..., 0] << 16 | pixels[..., 1] << 8 | pixels[..., 2]
        new = np.unique(codes[self.nearest[codes] == UNSEEN])
        colours = new[:, None] >> np.array([16, 8, 0]) & 255
        self.nearest[new] = ((colours[:, None] - self.colours) ** 2).sum(axis=2).argmin(axis=1)
        indexed = Image.fromarray(self.nearest[codes])
        indexed.putpalette(self.colours.astype(np.uint8).tobytes())
        return indexed


def save(frames: Iterable[Image.Image], palette: Palette, durations: list[int], path: Path) -> None:
    """The durations are in milliseconds. An old file stays until the new one is whole."""
    first, *rest = map(palette.applied_to, frames)
    unfinished = path.with_suffix(".part")
    duration = durations if rest else durations[0]
    first.save(
        unfinished, "GIF", save_all=True, append_images=rest, duration=duration, loop=0, optimize=False
    )
    unfinished.replace(path)
