"""The correctors. Another is a file with a subclass of `Corrector`, and a line in `corrector_for`."""

from ...settings import Settings
from .corrector import Corrector
from .published import Published
from .refined import Refined
from .with_error import WithError


def corrector_for(settings: Settings) -> Corrector:
    if settings.models_error:
        return WithError(settings)
    if settings.correction == "refined":
        return Refined(settings)
    return Published(settings)
