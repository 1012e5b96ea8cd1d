"""The estimate under observation error, against the stored table applied by hand."""

import json

import numpy as np
import pytest

from core.inference import unshrinking
from core.inference.posterior import Posterior
from core.inference.stored_tables import FOLDER
from core.numerics.ar import to_psi
from core.numerics.observing import standardised
from core.numerics.state_space import NoisyBatch

STORED = json.loads((FOLDER / "unshrinking.json").read_text())["coefficients"]


@pytest.mark.parametrize("phi", [[0.2], [0.3, -0.4]])
@pytest.mark.parametrize("trend", ["no trend", "linear trend"])
def test_the_move_is_the_posterior_mean_of_the_models_own_polynomial(phi, trend):
    order, linear, time = len(phi), trend == "linear trend", np.arange(35)
    y = standardised(phi, 35, 1, np.random.default_rng(1))[0]
    # 35 years and a share of 0.15 are the third and the second knot, so nothing is interpolated.
    spread = np.sum((y - np.polyval(np.polyfit(time, y, linear), time)) ** 2) / (34 - linear)
    batch = NoisyBatch.of([y], [np.full(35, 0.15 * spread)], linear)
    posterior = Posterior.of(batch, order)
    draws = posterior.draws(0, 100_000)
    chebyshev = np.cos(np.arange(6) * np.arccos(to_psi(draws))[..., None])
    terms = chebyshev[:, 0].mean(axis=0) if order == 1 else chebyshev[:, 0].T @ chebyshev[:, 1] / len(draws)
    move = np.reshape(STORED[f"AR({order}), {trend}"], (order, 4, 3, -1))[:, 2, 1] @ terms.ravel()
    assert unshrinking.estimate(posterior, batch)[0] == pytest.approx(draws.mean(axis=0) + move, abs=5e-4)
