import pytest

from game.reports import downloads, progress_views


@pytest.fixture(autouse=True)
def _fresh_limits():
    """Players' IDs come back from one test to the next."""
    downloads.throttle.reset()
    progress_views.frame_throttle.reset()
