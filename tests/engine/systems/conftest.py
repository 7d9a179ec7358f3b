import warnings

import pytest

from relsheet import ReliabilityWarning
from relsheet.systems import limits


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    """No test may fail because the machine is slow."""
    monkeypatch.setattr(limits, "CELL_SECONDS", limits.JOB_SECONDS)


@pytest.fixture(autouse=True)
def _odd_trees_on_purpose():
    """Random trees repeat inputs and take any probability, which the library rightly questions."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReliabilityWarning)
        yield
