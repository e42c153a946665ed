"""Values that no page of the game would send."""

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st

from tests.product.world import NAME

HUGE = (2**63 - 1, 2**63)
# Each of these is tried in each field. The generated values come on top.
WORDS = ("a\0b", f"{NAME}\ud800", "9" * 30)
VALUES = (None, 10**400, float("nan"), "a\0\ud800", ["\0\ud800"], [[]], {"\ud800": {}})
NOT_OBJECTS = (b"[]", b"\xff\xfe{", b"[" * 20_000, b'{"seq": ' + b"9" * 5_000 + b"}")

words = (
    st.sampled_from([*WORDS, "", "-1", "nan", "²", "ß" * 5_000])
    | st.text(st.characters(), max_size=30)
    | st.floats().map(str)
)
values = st.recursive(
    st.sampled_from([*VALUES, True, 2**63]) | st.integers() | st.floats() | words,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=3),
    max_leaves=4,
)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
