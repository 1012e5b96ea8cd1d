"""This project's way: a spline correction, with intervals and a cycle verdict from calibrated likelihood tests."""

import numpy as np

from ...inference import calibrated, ecology
from ...inference.correction import correct
from ...inference.profile import Profile
from ...inference.region import joint_region
from ...numerics.ar import Array
from ...series import Series
from ..fits import Fits, including
from ..originals import Originals
from .corrector import Corrector


class Refined(Corrector):
    def correct(self, originals: Originals) -> Fits:
        settings, fits = self.settings, originals.uncorrected(self.settings)
        profile = Profile.of(originals.batch, settings.order, originals.likelihood)
        fits.phi_correct[:] = phi = correct(originals.phi, originals.batch.n, settings)
        if settings.order == 2:
            limits, fits.cycle[:], periods = calibrated.intervals_and_verdict(profile, settings)
            fits.ci_period[:] = np.where(np.isnan(periods), np.nan, including(periods, ecology.period(phi)))
        else:
            limits = calibrated.coefficient_intervals(profile, settings)
        fits.ci_correct[:], fits.interval[:] = including(limits, phi), "calibrated"
        return fits

    def region(self, series: Series) -> list[Array]:
        return joint_region(series.values, self.settings)
