import os
from pathlib import Path

import pytest


@pytest.fixture
def root():
    """The checkout, for its example grammars."""
    return Path(__file__).parents[2]


@pytest.fixture
def published():
    """The folder of published grammars."""
    if "UCP_DATA" not in os.environ:
        pytest.skip("needs UCP_DATA")
    return Path(os.environ["UCP_DATA"], "grammars")
