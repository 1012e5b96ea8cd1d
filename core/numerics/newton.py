"""Exact maximum likelihood of complete series, by Newton's method with analytic derivatives.

With the mean (and slope) and the variance profiled out, the estimate minimises

    n log S(φ) − log(1 − φ1 − φ2) − log(1 + φ1 − φ2) − 2 log(1 + φ2),

where S is the generalised least-squares residual sum of squares. The logarithms fence in the triangle.

    s, s1, s2              S, ∂S/∂φ1 and ∂S/∂φ2
    s11, s12, s22          half of each second derivative of S
    right, left, bottom    how steeply the fence rises towards each side of the triangle
    fence, fence_pp, …     the fence's second derivatives
    gp, gq, hpp, …         the gradient g and the Hessian H of the whole objective
    decrement              g′H⁻¹g, which is twice the fall that Newton's step predicts
"""

from typing import Any

import numpy as np

from .ar import Array
from .quadratic import Form, form, regressor_forms, with_gradient
from .sums import Sums

MAX_STEPS = 200
# Squared Newton decrement. The step that passes this test is still taken, which squares the error once more.
TOLERANCE = 1e-5
# The largest share by which one step may change S, or the distance to a side.
MAX_CHANGE = 0.7
# The Hessian is kept above this share of the fence's own, which is always positive.
LEAST_CURVATURE = 0.05
# Past |ψ1| = SIDE the likelihood can have a second hill in the nearest bottom corner, so that start is tried too.
SIDE = 0.995
CORNER = (1.998, -0.999)


def maximise(sums: Sums, start: tuple[Array, Array], order: int) -> tuple[Array, Array]:
    """(φ1, φ2) at the maximum, from a `start` inside the triangle; φ2 stays zero for order 1."""
    forms = [form(sums.lags, sums.ends, sums.ends), *(q for both in regressor_forms(sums) for q in both)]
    phi1, phi2 = _descend(sums.n, forms, *start, order)
    doubtful = np.flatnonzero(np.abs(phi1) > SIDE * (1 - phi2))
    if order == 2 and len(doubtful):
        n, forms = _take(sums.n, doubtful), [[_take(c, doubtful) for c in q] for q in forms]
        first = phi1[doubtful], phi2[doubtful]
        second = _descend(n, forms, CORNER[0] * np.sign(first[0]), np.full(len(doubtful), CORNER[1]), order)
        better = _objective(n, forms, *second) < _objective(n, forms, *first)
        phi1[doubtful[better]], phi2[doubtful[better]] = second[0][better], second[1][better]
    return phi1, phi2


def _descend(n: Any, forms: list[Form], phi1: Array, phi2: Array, order: int) -> tuple[Array, Array]:
    """Steps until each series has converged. `forms` are y′Σ⁻¹y, and then f′Σ⁻¹f and f′Σ⁻¹y for each regressor f."""
    best1, best2 = np.empty_like(phi1), np.empty_like(phi2)
    active = np.arange(len(phi1))
    for _ in range(MAX_STEPS):
        step1, step2, decrement = (_step_ar2 if order == 2 else _step_ar1)(n, forms, phi1, phi2)
        phi1, phi2 = phi1 - step1, phi2 - step2
        best1[active], best2[active] = phi1, phi2
        keep = np.flatnonzero(decrement > TOLERANCE)
        if len(keep) == 0:
            break
        if len(keep) < len(active):
            active, phi1, phi2, n = active[keep], phi1[keep], phi2[keep], _take(n, keep)
            forms = [[_take(c, keep) for c in q] for q in forms]
    return best1, best2


def _take(value: Any, keep: np.ndarray) -> Any:
    return value.take(keep) if isinstance(value, np.ndarray) else value


def _residual_sum(forms: list[Form], phi1: Array, phi2: Array) -> tuple[Array, ...]:
    """S, its gradient, and half its Hessian (11, 12, 22).

    S = y′Σ⁻¹y − Σ p² / h over the regressors f, where h = f′Σ⁻¹f and p = f′Σ⁻¹y. Then m = p / h is f's coefficient,
    and w = ∂p − m ∂h is h times the derivative of m. In a form, entries 3, 4 and 5 multiply φ1², φ1φ2 and φ2².
    """
    data = forms[0]
    s, s1, s2 = with_gradient(data, phi1, phi2)
    s11, s12, s22 = data[3], data[4] / 2, data[5]
    for own, cross in zip(forms[1::2], forms[2::2], strict=True):
        h, h1, h2 = with_gradient(own, phi1, phi2)
        p, p1, p2 = with_gradient(cross, phi1, phi2)
        m = p / h
        w1, w2 = p1 - m * h1, p2 - m * h2
        s, s1, s2 = s - m * p, s1 - m * (p1 + w1), s2 - m * (p2 + w2)
        v1 = w1 / h
        s11 = s11 - m * (2 * cross[3] - m * own[3]) - v1 * w1
        s12 = s12 - m * (cross[4] - m * (own[4] / 2)) - v1 * w2
        s22 = s22 - m * (2 * cross[5] - m * own[5]) - w2 * w2 / h
    return s, s1, s2, s11, s12, s22


def _objective(n: Any, forms: list[Form], phi1: Array, phi2: Array) -> Array:
    fence = (1 - phi2 - phi1) * (1 - phi2 + phi1) * (1 + phi2) ** 2
    return n * np.log(_residual_sum(forms, phi1, phi2)[0]) - np.log(fence)


def _damping(reach: Array, decrement: Array, n: Any) -> Array:
    """Shortens a step that changes S or a distance to the border by so much that the local model fails."""
    return MAX_CHANGE / np.maximum(np.maximum(reach, MAX_CHANGE), np.sqrt(np.abs(decrement) / n))


def _step_ar1(n: Any, forms: list[Form], phi1: Array, phi2: Array) -> tuple[Array, Array, Array]:
    """The safeguarded step (to be subtracted) and the squared Newton decrement."""
    s, s1, _, s11, _, _ = _residual_sum(forms, phi1, phi2)
    right, left = 1 / (1 - phi1), 1 / (1 + phi1)
    # The objective's second derivative is n (S″/S − (S′/S)²) + fence; the step is the gradient over its size.
    gradient, fence = n * s1 / s + right - left, right * right + left * left
    step = gradient / np.maximum(np.abs(n * (2 * s11 - s1 * s1 / s) / s + fence), LEAST_CURVATURE * fence)
    decrement = step * gradient
    return step * _damping(np.abs(step) * np.maximum(right, left), decrement, n), phi2, decrement


def _step_ar2(n: Any, forms: list[Form], phi1: Array, phi2: Array) -> tuple[Array, Array, Array]:
    """As for AR(1), but solved along p = (φ2 + φ1) / 2 and q = (φ2 − φ1) / 2.

    Each sloping side of the triangle then weighs on one coordinate only, and the determinant keeps its digits.
    """
    s, s1, s2, s11, s12, s22 = _residual_sum(forms, phi1, phi2)
    top = 1 - phi2
    right, left, bottom = 2 / (top - phi1), 2 / (top + phi1), 2 / (1 + phi2)
    # sp and sq are ∂S/∂p and ∂S/∂q; dp and dq those of n log S.
    weight, sp, sq = n / s, s2 + s1, s2 - s1
    dp, dq = weight * sp, weight * sq
    gp, gq = dp + right - bottom, dq + left - bottom
    fence_pq = bottom * bottom / 2
    fence_pp, fence_qq = right * right + fence_pq, left * left + fence_pq
    # The Hessian of n log S is n (S″/S − S′S′/S²), with S″ turned from (φ1, φ2) to (p, q).
    twice, trace, cross, relative = 2 * weight, s11 + s22, 2 * s12, sp / s
    hpp = twice * (trace + cross) - relative * dp + fence_pp
    hpq = twice * (s22 - s11) - relative * dq + fence_pq
    hqq = twice * (trace - cross) - dq * sq / s + fence_qq

    # Where the Hessian is not positive, add as much of the fence's own Hessian as makes it so.
    bad = np.flatnonzero((hpp <= 0) | (hpp * hqq <= hpq * hpq))
    if len(bad):
        # `lowest` is the smaller root λ of |H − λF| = 0, for the Hessian H (b…) and the fence's F (a…).
        app, apq, aqq, bpp, bpq, bqq = (h[bad] for h in (fence_pp, fence_pq, fence_qq, hpp, hpq, hqq))
        # |F|, without the subtraction that would leave nothing of it by the triangle's base.
        area = (right[bad] * left[bad]) ** 2 + apq * (right[bad] ** 2 + left[bad] ** 2)
        middle = (app * bqq + aqq * bpp - 2 * apq * bpq) / (2 * area)
        lowest = middle - np.sqrt(np.maximum(middle**2 - (bpp * bqq - bpq * bpq) / area, 0))
        shift = LEAST_CURVATURE - 2 * lowest
        hpp[bad], hpq[bad], hqq[bad] = bpp + shift * app, bpq + shift * apq, bqq + shift * aqq

    # The step (p, q) = H⁻¹g, which in φ is (p − q, p + q). `reach` is the largest share it takes of the way to a side.
    determinant = hpp * hqq - hpq * hpq
    p, q = (hqq * gp - hpq * gq) / determinant, (hpp * gq - hpq * gp) / determinant
    decrement, step2 = p * gp + q * gq, p + q
    reach = np.maximum(np.maximum(np.abs(p * right), np.abs(q * left)), np.abs(step2 * bottom) / 2)
    damping = _damping(reach, decrement, n)
    return (p - q) * damping, step2 * damping, decrement
