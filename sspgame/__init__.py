"""Wiring: settings, URLs, the ASGI application and the `sspgame` command."""

import os

# Before NumPy loads. The game's matrices are small, and idle BLAS threads spin on cores that players need.
for _name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ.setdefault(_name, "1")
