"""The paper's way: correct the estimate, and take both intervals from its sampling distribution."""

import numpy as np

from ...inference import calibrated, sampling
from ...inference.correction import correct
from ...numerics.ar import Array
from ...settings import Settings
from ..fits import Fits
from ..originals import Originals
from .corrector import Corrector


def from_estimates(phi_hat: Array, n: np.ndarray, settings: Settings) -> Fits:
    """Needs no series, so it also serves estimates that were made elsewhere, under either correction."""
    fits = Fits.blank(*phi_hat.shape)
    fits.phi_hat[:], fits.phi_correct[:] = phi_hat, correct(phi_hat, n, settings)
    fits.ci_hat[:], fits.ci_correct[:] = sampling.intervals(phi_hat, n, settings)
    fits.interval[:] = "sampling"
    return fits


class Published(Corrector):
    def correct(self, originals: Originals) -> Fits:
        fits = from_estimates(originals.phi, originals.batch.n, self.settings)
        fits.regulation_p[:] = originals.regulation_p(self.settings)
        if self.settings.order == 2:
            fits.set_cycle(*calibrated.cycle_verdict(originals.profile, self.settings))
        return fits
