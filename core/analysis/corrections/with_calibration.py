"""Either correction, with intervals from calibrated likelihood tests in place of the paper's."""

from ...inference import calibrated
from ...inference.correction import correct
from ...inference.region import joint_region
from ...numerics.ar import Array
from ...series import Series
from ..fits import Fits, including
from ..originals import Originals
from .corrector import Corrector


class WithCalibration(Corrector):
    def correct(self, originals: Originals) -> Fits:
        settings, fits = self.settings, originals.uncorrected(self.settings)
        fits.phi_correct[:] = phi = correct(originals.phi, originals.batch.n, settings)
        if settings.order == 2:
            limits, verdict, periods = calibrated.intervals_and_verdict(originals.profile, settings)
            fits.set_cycle(verdict, periods)
        else:
            limits = calibrated.coefficient_intervals(originals.profile, settings)
        fits.ci_correct[:], fits.interval[:] = including(limits, phi), "calibrated"
        fits.regulation_p[:] = originals.regulation_p(settings)
        return fits

    def region(self, series: Series) -> list[Array]:
        return joint_region(series.values, self.settings)
