"""The stiffness below which a clamped flag flutters, by linear theory: flag_theory.py MASS ...

For a deflection h(x) exp(iωt), Galerkin's method gives B K q = (m ω² M + Q(ω)) q, where Q holds
Theodorsen's pressure on a wavy plate. The flag is neutrally stable where an eigenvalue B is real.
"""

import sys

import numpy as np
from numpy.polynomial import Chebyshev, Legendre
from numpy.typing import NDArray

MODES, POINTS = 14, 200
# With x = cos(angle)/2, from the clamped edge at -1/2.
ANGLES = (np.arange(POINTS) + 0.5) * np.pi / POINTS
SHAPES = [
    Legendre.basis(n, [-0.5, 0.5]).integ(2, lbnd=-0.5).convert([-0.5, 0.5], Chebyshev)
    for n in range(MODES)
]
VALUES = np.array([shape(np.cos(ANGLES) / 2) for shape in SHAPES])
SLOPES = np.array([shape.deriv()(np.cos(ANGLES) / 2) for shape in SHAPES])
WEIGHTED = VALUES * np.sin(ANGLES) * np.pi / (2 * POINTS)
STIFFNESS = 1 / (2 * np.arange(MODES) + 1)


def theodorsen(k: float) -> complex:
    """K₁(ik) / (K₀(ik) + K₁(ik)), from the Laplace integrals of those functions."""
    u = np.arange(0.005, 8, 0.01)
    root = np.sqrt(1 + u**2 / (2j * k))
    zeroth, first = (np.sum(np.exp(-(u**2)) * part) for part in (1 / root, 2 * u**2 * root))
    return complex(first / (zeroth + first))


def stiffnesses(mass: float, frequency: float) -> NDArray[np.complex128]:
    """The eigenvalues B, from the greatest real part down."""
    k, n = frequency / 2, np.arange(1, MODES + 4)[:, None]
    cosines = np.cos(np.arange(MODES + 5)[:, None] * ANGLES)
    w = -2 / POINTS * cosines @ (1j * frequency * VALUES + SLOPES).T
    leading = (w[0] + w[1]) * theodorsen(k) - w[1]
    others = w[1:-1] + 0.5j * k / n * (w[:-2] - w[2:])
    pressure = np.outer(np.tan(ANGLES / 2), leading) + 2 * np.sin(n * ANGLES).T @ others
    loads = WEIGHTED @ (mass * frequency**2 * VALUES.T + pressure)
    return np.sort_complex(np.linalg.eigvals(loads / STIFFNESS[:, None]))[::-1]


def flutter(mass: float) -> tuple[float, float]:
    """The greatest neutral stiffness, and its angular frequency."""
    frequencies = np.arange(0.5, 15, 0.02)
    roots = np.array([stiffnesses(mass, frequency)[:6] for frequency in frequencies])
    neutral = []
    for i, branch in np.argwhere(roots[:-1].imag * roots[1:].imag < 0):
        before, after = roots[i, branch], roots[i + 1, branch]
        # Otherwise two branches have changed places in the order.
        if abs(after - before) < 0.05 * abs(before):
            part = before.imag / (before - after).imag
            neutral.append(((before + part * (after - before)).real, frequencies[i] + 0.02 * part))
    return max(neutral)


if __name__ == "__main__":
    for text in sys.argv[1:]:
        print("mass {}: bending {:.4g}, frequency {:.4f}".format(text, *flutter(float(text))))
