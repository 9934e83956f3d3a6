"""Consumers that deplete a continuous range of resources, and may drive some of them extinct.

This is the model of Abrams, Rueffler and Dinnage (2008) and of Abrams and Rueffler (2009)::

    dR(x)/dt = growth(R(x)) - sum_i C_i(x) N_i R(x)
    dN_i/dt  = N_i (integral of C_i(x) R(x) dx - d_i)

``R(x)`` is the density of the resource at position x. Consumer i has density ``N_i``, utilization
curve ``C_i`` and mortality ``d_i``. The first call compiles the solver, which is then kept on disk.
"""

from limsim.continuum._bandwidth import bandwidth, lotka_volterra_bandwidth
from limsim.continuum._coefficients import Coefficients, coefficients
from limsim.continuum._community import Community, Dynamics, Equilibrium

__all__ = [
    "Coefficients",
    "Community",
    "Dynamics",
    "Equilibrium",
    "bandwidth",
    "coefficients",
    "lotka_volterra_bandwidth",
]
