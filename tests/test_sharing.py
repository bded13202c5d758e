"""A shared result serves only the very same call."""

import numpy as np
import pytest

from models import Soil
from tests.sharing import shared


def test_a_call_is_made_once_and_again_for_the_least_change(tmp_path):
    calls = []

    def count(soil, depths):
        calls.append(soil)
        return [len(calls)]

    once, sand, z = shared(count, tmp_path), Soil(gamma=20, phi=30), np.ones(2000)
    once(sand, z).clear()
    assert once(Soil(gamma=20, phi=30), z.copy()) == [1]
    assert once(Soil(gamma=20, phi=30 + 1e-13), z) == [2]
    z[1000] = np.nextafter(1, 2)
    assert once(sand, z) == [3]
    with pytest.raises(TypeError, match="function"):
        once(sand, count)
