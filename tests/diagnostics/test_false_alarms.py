"""Correct, ordinary inputs are never withheld, and at most one in ten gets a check.

Each module of `corpus` has `COUNT`, and `correct_inputs(random)` for a workbook of its kind.
`python -m tests.diagnostics.test_false_alarms KIND COUNT` prints the figures of a larger corpus.
"""

import importlib
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from relsheet_workbooks import templates
from tests.support.workbooks import findings, make


def outcomes(kind, folder, count=None):
    """How many workbooks have each status, and how many have each open point."""
    corpus = importlib.import_module(f"tests.diagnostics.corpus.{kind}")
    statuses, rules = Counter(), Counter()
    for seed in range(count or corpus.COUNT):
        inputs = corpus.correct_inputs(np.random.default_rng(seed))
        found = findings(make(kind, folder / f"{seed}.xlsx", ("en", "ru")[seed % 2], **inputs))
        statuses[found.status] += 1
        rules.update({each.rule.code for each in found.diagnostics if each.is_open})
    return statuses, rules


@pytest.mark.parametrize("kind", templates.kinds())
def test_correct_inputs(kind, tmp_path):
    statuses, rules = outcomes(kind, tmp_path)
    assert statuses["withheld"] == 0, rules
    assert statuses["check"] <= 0.1 * statuses.total(), rules


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*outcomes(sys.argv[1], Path(scratch), int(sys.argv[2])), sep="\n")
