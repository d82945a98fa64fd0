import subprocess
import sys
import zipfile

import openpyxl
import pytest

from tests import tables

CAPPED = "import resource; resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29)); import addin.__main__"


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("t.txt", "w") as file,
    ):
        for _ in range(600):
            file.write(b"0" * 2**20)


def far_cell(path):
    book = openpyxl.Workbook()
    for row in tables.rows():
        book.active.append(row)
    book.active["XFD1048576"] = 1
    book.save(path)


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(2**30)


@pytest.mark.skipif(sys.platform != "linux", reason="The memory cap is Linux's.")
@pytest.mark.parametrize(("name", "write"), [("a.zip", zip_bomb), ("a.xlsx", far_cell), ("a.txt", huge_file)])
def test_refused_under_a_memory_cap(tmp_path, monkeypatch, name, write):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    write(tmp_path / name)
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, "estimate", tmp_path / name], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert "the limit is" in done.stderr
