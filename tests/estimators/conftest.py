import pytest

from l01bench.estimators.signatures import BATCHES
from l01bench.numerics.compiling import requested

LISTED = {(call[0].__wrapped__, call[1:]) for batch in BATCHES for call in batch}


@pytest.fixture(autouse=True)
def only_listed_calls():
    """So that after `l01bench compile` no fit compiles."""
    before = len(requested)
    yield
    assert [call for call in requested[before:] if call not in LISTED] == []
