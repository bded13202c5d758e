"""A road network: many different viaducts through `bridges batch`, as a user would run it."""

import csv
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def _viaduct(seed: int) -> dict[str, Any]:
    """Changes to the example: four to eight spans, and its own piers, bearings, piles and site."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return round(float(random.uniform(low, high)), 3)

    count, span = int(random.integers(4, 9)), between(24, 38)
    pads = {"count": 2, "size": [0.7, 0.7], "rubber_thickness": between(0.08, 0.2), "G": 1.0}
    sliding = {"longitudinal": "free", "transverse": "fixed", "pads": pads}
    end = {"bearings": sliding, "joint": {"travel": between(0.15, 0.4), "seat": between(0.9, 1.4)}}
    piers = [
        {
            "name": f"P{n}",
            "bearings": sliding if n != count // 2 and random.random() < 0.3 else {},
            "pier": {"height": between(7, 20), "section": "pier", "head_weight": between(250, 450)},
            "cap": {"thickness": 1.8, "mass": between(140, 200)},
            "piles": {
                "diameter": between(1.2, 1.6),
                "length": between(8, 16),
                "grid": [2, 2],
                "spacing": [between(3.5, 4.5)] * 2,
                "concrete": "MB30",
                "soil": f"S{random.integers(1, 6)}",
            },
        }
        for n in range(1, count)
    ]
    return {
        "name": f"V{seed}",
        "deck.spans": [round(0.8 * span, 2), *[span] * (count - 2), round(0.8 * span, 2)],
        "deck.weight": between(190, 250),
        "concretes.MB35.fcm": between(35, 45),
        "sections.pier.cores[1].hoop_spacing": between(0.08, 0.2),
        "supports": [{"name": "A"} | end, *piers, {"name": "B"} | end],
        "seismic.agR": between(0.8, 3.0),
        "seismic.ground_type": "ABC"[random.integers(3)],
        "pushover.transverse": ["uniform"],
        "pushover.p_delta": bool(seed % 2),
        "moment_curvature": "remove",
    }


def write_inventory(path: Path, count: int) -> None:
    rows = [_viaduct(seed) for seed in range(count)]
    with path.open("w", encoding="utf-8", newline="") as file:
        cells = ([v if isinstance(v, str) else _toml(v) for v in row.values()] for row in rows)
        csv.writer(file).writerows([rows[0], *cells])


@dataclass(frozen=True)
class Screening:
    seconds: float
    """On the wall, from the command to its report."""
    megabytes: list[float]
    """The peak of all its processes together, in each quarter of that time."""
    statuses: Counter[str]


def screen(count: int, jobs: int) -> Screening:
    import psutil

    from bridges import example_path

    with tempfile.TemporaryDirectory() as name:
        write_inventory(inventory := Path(name) / "network.csv", count)
        words = ["batch", example_path("viaduct"), inventory, "--jobs", jobs, "--out", name]
        start, samples = time.perf_counter(), []
        command = [sys.executable, "-m", "bridges", *map(str, words)]
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            try:
                family = [process, *process.children(recursive=True)]
                samples.append(sum(member.memory_info().rss for member in family) / 1e6)
            except psutil.NoSuchProcess:
                continue
            time.sleep(0.2)
        seconds = time.perf_counter() - start
        table = json.loads((Path(name) / "results.json").read_text(encoding="utf-8"))["batch"]
    quarters = [float(part.max()) for part in np.array_split(samples, 4)]
    return Screening(seconds, quarters, Counter(table["status"]))
