"""The data behind the slider that moves the deck through its stages."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from models.core.tables import to_json_types

from ..launching.result import LaunchEnvelope

_MOST_STAGES, _MOST_STATIONS = 400, 160


@dataclass(frozen=True)
class Slider:
    data: dict[str, Any]
    caption: str
    kind: str = "slider"


def launch_slider(result: LaunchEnvelope, nose: float) -> Slider:
    governing = [int(result.stage_M_min.argmin()), int(result.stage_M_max.argmax())]
    every = np.arange(0, len(result.position), len(result.position) // _MOST_STAGES + 1)
    stages = np.unique([*every, *governing, len(result.position) - 1])
    stations = np.unique(
        [*range(0, len(result.s), len(result.s) // _MOST_STATIONS + 1), len(result.s) - 1]
    )
    unit = max(np.abs([result.M_max.value, result.M_min.value]).max(), 1e-9) / 100
    data = {
        "nose": nose,
        "supports": result.support_x,
        "s": np.round(result.s[stations], 2),
        "high": np.round(result.M_max.value[stations] / unit),
        "low": np.round(result.M_min.value[stations] / unit),
        "first": int(np.searchsorted(stages, governing[0])),
        "printed": np.unique(np.searchsorted(stages, [*governing, stages[-1]])),
        "position": np.round(result.position[stages], 2),
        "landed": result.landed[stages],
        "cast": np.round(result.cast[stages], 2),
        "M": np.round(result.moments(stages)[:, stations] / unit).astype(int),
        "R": np.round(result.reactions[stages]).astype(int),
        "tip": np.round(1000 * result.tip_deflection[stages], 1),
        "range": np.round([result.stage_M_min[stages], result.stage_M_max[stages]]).T,
    }
    caption = (
        "The moment of one stage under the weight (line), within the envelope that travels with "
        "the deck (band), and the reactions in kN."
    )
    return Slider(to_json_types(data), caption)
