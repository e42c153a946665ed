"""Flow meters on pipes, after Shiddiqi, Cardell-Oliver and Datta (2020)."""

from scoring.rules.flow.rule import Flow

__all__ = ["Flow"]
