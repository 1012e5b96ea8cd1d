"""The correctors. Another is a file with a subclass of `Corrector`, and a line in `corrector_for`."""

from ...settings import Settings
from .corrector import Corrector
from .published import Published
from .with_calibration import WithCalibration
from .with_error import WithError


def corrector_for(settings: Settings) -> Corrector:
    if settings.models_error:
        return WithError(settings)
    # The paper has no trend, and with one its intervals would cover as little as 65% near a random walk.
    if settings.correction == "refined" or settings.linear:
        return WithCalibration(settings)
    return Published(settings)
