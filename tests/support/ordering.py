"""Files with slow tests start first, so that parallel workers finish together on the quick ones."""

from collections import Counter

import pytest

# Rough seconds for a test that uses the fixture. Only the order that they give matters.
COSTS = {"wheel": 20, "browser": 10, "postgres": 5, "data_dir": 4, "server": 1}


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    costs = Counter()
    for item in items:
        costs[item.path] += max((COSTS.get(name, 0) for name in item.fixturenames), default=0)
    items.sort(key=lambda item: (-costs[item.path], item.path))
