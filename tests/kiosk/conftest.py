import pytest

from game.kiosk.actions import create_kiosk, start_throttle
from tests.support.game import make_player, shipped_level


@pytest.fixture
def kiosk(db):
    start_throttle.reset()
    host = make_player("The Host", is_teacher=True)
    return create_kiosk(host, name="Open day", level=shipped_level("dma-2"), language="en")
