"""Placement methods, one a file. All are seeded, and count their effort in evaluations, never in seconds."""

from scoring.methods.chance import random_median, random_scores
from scoring.methods.curve import CostCurve, fit_cost_curve, optimiser_curve
from scoring.methods.options import QUICK, MethodError, Options
from scoring.methods.registry import METHODS, method_for, rivals_for, solve

__all__ = [
    "METHODS",
    "QUICK",
    "CostCurve",
    "MethodError",
    "Options",
    "fit_cost_curve",
    "method_for",
    "optimiser_curve",
    "random_median",
    "random_scores",
    "rivals_for",
    "solve",
]
