"""A series as a small picture. It is plain SVG, since a third Plotly figure would slow down every click."""

import numpy as np

from ..series import Series
from .palette import GRID, INK, MUTED
from .style import safe

WIDTH, HEIGHT = 300, 78
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 296, 7, 60


def _text(x: float, y: float, anchor: str, words: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'


def _short(value: float) -> str:
    return (f"{value:,.0f}" if 100 <= abs(value) < 1e6 else f"{value:.3g}").replace("-", "−")


def thumbnail(series: Series) -> str:
    """The values as they were counted, of a series that varies. The line breaks at every gap."""
    values = series.untransformed
    seen = np.isfinite(values)
    low, high = min(values[seen].min(), 0), values[seen].max()
    x = np.linspace(_LEFT + 4, _RIGHT, len(values))[seen]
    y = _BOTTOM - (values[seen] - low) / (high - low) * (_BOTTOM - _TOP)
    points = [f"{a:.1f} {b:.1f}" for a, b in zip(x, y, strict=True)]
    joined = np.r_[False, seen[:-1]][seen]
    course = "".join(("L" if on else "M") + point for on, point in zip(joined, points, strict=True))
    dots = "".join(f"M{point}h0" for point in points)
    labels = (
        _text(_LEFT - 4, _TOP + 4, "end", _short(high)),
        _text(_LEFT - 4, _BOTTOM + 4, "end", _short(low)),
        _text(_LEFT, HEIGHT - 3, "start", f"{series.times[0]:.10g}"),
        _text((_LEFT + WIDTH) / 2, HEIGHT - 3, "middle", safe(series.rate, 32)),
        _text(WIDTH, HEIGHT - 3, "end", f"{series.times[-1]:.10g}"),
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<g fill="none" stroke="{INK}" stroke-linecap="round" stroke-linejoin="round">'
        f'<path d="M{_LEFT} {_TOP}H{WIDTH}M{_LEFT} {_BOTTOM}H{WIDTH}" stroke="{GRID}"/><path d="{course}"/>'
        f'<path d="{dots}" stroke-width="{3.5 if len(values) <= 100 else 1.5}"/></g>'
        f'<g font-family="Helvetica, Arial, sans-serif" font-size="11" fill="{MUTED}">{"".join(labels)}</g></svg>'
    )
