"""Steady states with and without leaks, solved by EPANET. Importing this package loads EPANET."""

from scoring.simulation.leaks import Signatures, simulate_leaks, simulate_rule
from scoring.simulation.state import SimulationError, Solved, SteadyState, seconds_into_model, steady_state

__all__ = [
    "Signatures",
    "SimulationError",
    "Solved",
    "SteadyState",
    "seconds_into_model",
    "simulate_leaks",
    "simulate_rule",
    "steady_state",
]
