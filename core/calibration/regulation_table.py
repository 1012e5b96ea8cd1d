"""Builds the quantiles of the test for regulation, from simulated random walks."""

import json
import shutil
from itertools import product
from pathlib import Path

import numpy as np

from ..inference import regulation
from ..inference.posterior import Posterior
from ..inference.profile import Profile
from ..inference.regulation import LENGTHS, MISSING, NOISE, TAILS
from ..numerics.ar import Array
from ..numerics.batch import Batch
from ..numerics.observing import random_walks, thinned
from ..numerics.state_space import NoisyBatch
from . import checkpoints
from .build import run
from .build_jobs import MODELS, Job

SEED = 2020
# Series in each cell. Those with error cost fifty times as much, and get a tenth as many.
REPLICATES, FEWER_WITH_ERROR = 40_000, 10
BLOCK = 500
# The quantiles hardly depend on φ2, so AR(2) walks are pooled over it.
LARGEST_PHI2 = 0.8
DECIMALS = 3


def _walks(
    order: int, linear: bool, n: int, missing: float, noise: float, size: int, rng: np.random.Generator
) -> Array:
    """A trend is mostly fitted because a series seems to have one. Such walks are the likeliest to seem regulated
    around it, so with a trend only they are kept.
    """
    span, kept = round(n / (1 - missing)), np.empty((0, round(n / (1 - missing))))
    while len(kept) < size:
        x = random_walks(rng.uniform(-LARGEST_PHI2, LARGEST_PHI2, size) * (order - 1), span, size, rng)
        x = thinned(x + noise * rng.standard_normal(x.shape), span - n, rng)
        kept = np.vstack([kept, x[regulation.plainly_trends(x)] if linear else x])
    return kept[:size]


def _cell(order: int, linear: bool, place: tuple[int, ...], size: int) -> dict[str, Array]:
    rng = np.random.default_rng([SEED, order, linear, *place])
    n, missing, noise = LENGTHS[place[0]], MISSING[place[1]], NOISE[place[2]]
    found = []
    for start in range(0, size, BLOCK):
        x = _walks(order, linear, n, missing, noise, min(BLOCK, size - start), rng)
        if noise:
            batch = NoisyBatch.of(x, np.full(x.shape, noise**2), linear)
            found.append(regulation.statistic_with_error(batch, Posterior.of(batch, order)))
        else:
            found.append(regulation.statistic(Profile.of(Batch.of(x, linear), order)))
    return {"roots": np.sqrt(np.maximum(np.quantile(np.concatenate(found), 1 - np.array(TAILS)), 0))}


def build(out: Path, work: Path, workers: int, count: int = REPLICATES) -> int:
    """Writes the table into the folder `out`, in one step. Returns the number of series simulated."""
    folder, shape = work / f"regulation {count}", (len(LENGTHS), len(MISSING), len(NOISE))
    sizes = {place: count // (FEWER_WITH_ERROR if place[2] else 1) for place in product(*map(range, shape))}
    roots = {}
    for order, trend in MODELS:
        name = regulation.key(order, trend == "linear")
        jobs = [
            Job(
                folder / f"{order} {trend} {place}.npz",
                _cell,
                (order, trend == "linear", place, size),
                LENGTHS[place[0]],
            )
            for place, size in sizes.items()
        ]
        run(jobs, f"AR({order}), {trend}", workers, folder / "clock.npz")
        table = np.reshape([checkpoints.load(job.path, "roots") for job in jobs], (*shape, -1))
        # Where error hides the process, no test is possible and the quantiles fall. They are not followed down.
        roots[name] = np.maximum.accumulate(table, axis=2).round(DECIMALS).tolist()
    axes = {"lengths": LENGTHS, "missing": MISSING, "noise": NOISE, "tails": TAILS}
    stored = {"format": 1, "seed": SEED, "replicates": count, **axes, "roots": roots}
    with checkpoints.replacing(out / regulation.FILE) as partial:
        partial.write_text(json.dumps(stored) + "\n", encoding="utf-8", newline="\n")
    shutil.rmtree(folder)
    return len(MODELS) * sum(sizes.values())
