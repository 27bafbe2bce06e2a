"""Results that do not depend on timing, kept from one benchmark to the next."""

import functools
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runs import digest


@functools.cache
def fingerprint(file: Path) -> str:
    return digest(file.read_bytes())


@dataclass(frozen=True)
class Store:
    folder: Path

    def place(self, makers: Sequence[Path], settings: object) -> Path:
        """Where a result belongs. It moves with any change to its settings or to the files that make it."""
        key = json.dumps([[fingerprint(file) for file in makers], settings], sort_keys=True)
        return self.folder / f"{digest(key.encode())}.json"


def load(place: Path) -> Any:
    return json.loads(place.read_text(encoding="utf-8"))


def save(place: Path, result: object) -> None:
    """An interrupted benchmark leaves no half of a result."""
    place.parent.mkdir(parents=True, exist_ok=True)
    part = place.with_suffix(f".{os.getpid()}.part")
    part.write_text(json.dumps(result), encoding="utf-8")
    part.replace(place)
