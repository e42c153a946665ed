"""Placements for a range of sensor counts on any network: the thesis's pipeline as one function."""

from scoring.planner.errors import PlanError
from scoring.planner.findings import Run
from scoring.planner.result import Plan
from scoring.planner.running import plan

__all__ = ["Plan", "PlanError", "Run", "plan"]
