import json

import numpy as np

from core.calibration import regulation_table
from core.inference import regulation
from core.inference.stored_tables import FOLDER


def test_the_shipped_table_is_the_builders(tmp_path, monkeypatch):
    """Its first cell is built again, to the last digit."""
    monkeypatch.setattr(regulation_table, "MODELS", [(2, "linear")])
    for axis in ("LENGTHS", "MISSING", "NOISE"):
        monkeypatch.setattr(regulation_table, axis, getattr(regulation, axis)[:1])
    assert regulation_table.build(tmp_path, tmp_path / "work", 1) == regulation_table.REPLICATES
    built, shipped = (json.loads((folder / regulation.FILE).read_text()) for folder in (tmp_path, FOLDER))
    name = regulation.key(2, True)
    np.testing.assert_allclose(built["roots"][name][0][0][0], shipped["roots"][name][0][0][0], atol=0.002)
    assert shipped["replicates"] == regulation_table.REPLICATES
    for axis in ("lengths", "missing", "noise", "tails"):
        assert tuple(shipped[axis]) == getattr(regulation, axis.upper())
