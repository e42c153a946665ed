"""What every view shares: refusals, rate limits, the request queue, middleware and template tags."""
