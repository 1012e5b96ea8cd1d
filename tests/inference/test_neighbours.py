import numpy as np
import pytest
from scipy.stats import norm

from core.inference.neighbours import neighbours_p


def test_without_a_pattern_the_statistic_is_standard_and_patches_are_found():
    rng = np.random.default_rng(0)
    places = rng.random((25, 2))
    design, noise = np.c_[np.ones(25), places], rng.standard_normal((25, 20_000))
    z = norm.isf(neighbours_p(places, noise + 5 * places[:, :1], design))
    assert (z.mean(), z.std()) == pytest.approx((0, 1), abs=0.02)
    assert neighbours_p(places, np.cos(7 * places), design).max() < 0.001
