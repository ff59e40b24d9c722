from contextlib import ExitStack
from functools import partial

import pytest

from tests.plc.rig import Rig


@pytest.fixture
def rig(tmp_path):
    with ExitStack() as stack:
        yield partial(Rig, stack, tmp_path)
