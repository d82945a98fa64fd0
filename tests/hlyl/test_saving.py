import errno
import os
from pathlib import Path

import pytest

from hlyl import FileError
from hlyl.saving import save


@pytest.mark.parametrize(
    ("where", "fault", "raised", "advice"),
    [
        ((os, "fsync"), OSError(errno.ENOSPC, "No space left"), FileError, "No space left"),
        ((Path, "replace"), PermissionError(errno.EACCES, "Denied"), FileError, "open in Excel"),
        ((os, "fsync"), KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failed_write_loses_nothing(tmp_path, monkeypatch, where, fault, raised, advice):
    def fail(*_):
        raise fault

    (path := tmp_path / "book.xlsx").write_bytes(b"old")
    monkeypatch.setattr(*where, fail)
    with pytest.raises(raised, match=advice):
        save(path, b"new", replace=True)
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]
