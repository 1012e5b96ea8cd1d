import io
import os
import struct
import subprocess
import sys
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.reading import limits, read
from tests.reading.outcome import load, observations, problems
from tests.reading.survey import as_text, as_xlsx, each_layout, long_rows, without


def peak_megabytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / limits.MEGABYTE
    finally:
        tracemalloc.stop()


def test_a_large_file_is_refused_unread(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)

    def refuse():
        with pytest.raises(InputError, match="larger than 200 MB"):
            read(path)

    assert peak_megabytes(refuse) < 1


def test_a_workbook_is_refused_by_its_unpacked_size(monkeypatch):
    book = io.BytesIO(as_xlsx(data=long_rows()))
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(2 * limits.MEGABYTE))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="once unpacked"):
        load(book.getvalue())


@pytest.mark.parametrize(("limit", "most"), [("MAX_CELLS", 100), ("MAX_SERIES", 2), ("MAX_TOTAL_STEPS", 41)])
@pytest.mark.parametrize("write", [as_text, lambda rows: as_xlsx(data=rows)])
def test_the_other_limits(monkeypatch, limit, most, write):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(InputError, match=f"more than {most} "):
        load(write(long_rows()))


def test_a_mistyped_year_and_a_far_cell_allocate_nothing_large():
    rows = [*long_rows(), ["Kola", 20200101, 5]]
    far = [*rows, *[[]] * 5000, ["#", *[""] * 16_000, "x"]]
    assert peak_megabytes(lambda: load(far)) < 10
    assert list(problems(load(far))) == ["Kola"]


@each_layout
def test_a_file_of_many_chunks_reads_back_equal(layout, monkeypatch):
    monkeypatch.setattr("core.reading.formats.grid._CELLS_AT_ONCE", 500)
    monkeypatch.setattr("core.reading.formats.delimited._BYTES_AT_ONCE", 3000)
    monkeypatch.setattr("core.reading.formats.cells._TEXTS_AT_ONCE", 700)
    values = np.random.default_rng(0).lognormal(3, 1, (400, 12)).round(2)
    survey = {f"P{i}": dict(enumerate(row.tolist(), start=1990)) for i, row in enumerate(values)}
    assert observations(load(layout(survey))) == survey


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
from core.reading import read
print(*(read(path).series[0].values[:25].sum() for path in sys.argv[1:]))
print(next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM")) // 1024)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The cap and the peak are Linux's.")
def test_a_stray_cell_far_away_takes_little_memory():
    books = sorted(Path(__file__).with_name("misreads").glob("stray_cell.*"))
    few_threads = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED, *books]
    *totals, peak = subprocess.check_output(command, cwd=Path(__file__).parents[2], env=few_threads).split()
    assert len(totals) == 3
    assert all(float(total) > 500 for total in totals)
    assert int(peak) < 500


@pytest.mark.parametrize("columns", [1, 31])
def test_too_many_r_strings_are_refused_by_their_number(columns, monkeypatch):
    """The file breaks off, so reading on would call it damaged."""
    monkeypatch.setattr(limits, "MAX_CELLS", 3000)
    column = struct.pack(">ii", 16, 3100 // columns) + struct.pack(">iic", 9, 1, b"a") * 100
    with pytest.raises(InputError, match="more than 3,000 cells"):
        load(b"X\n" + struct.pack(">5i", 2, 0x40300, 0x20300, 19 | 768, columns) + column * min(columns, 2))


def test_too_many_cells_between_spaces_are_refused_before_they_are_split(monkeypatch):
    padded = as_text(long_rows(without("Loch Ken")), " ").replace(" ", "     ")
    monkeypatch.setattr(limits, "MAX_CELLS", 87)
    assert observations(load(padded)) == without("Loch Ken")
    monkeypatch.setattr(limits, "MAX_CELLS", 80)
    monkeypatch.delattr("core.reading.formats.delimited.build")
    with pytest.raises(InputError, match="more than 80 cells"):
        load(padded)
