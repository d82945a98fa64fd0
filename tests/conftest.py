import os

import pytest
from hypothesis import settings

from addin.calc.profile import uno_python
from addin.cli import main
from scripts.office import Office
from scripts.shared_data import DATA
from tests.xlwings_server import Server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def require(present, reason):
    if not present:
        (pytest.fail if os.environ.get("HLYL_NO_SKIPS") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def data():
    require(DATA.is_dir(), "The reference data are not in ../shared.")
    return DATA


@pytest.fixture(scope="session")
def libreoffice():
    require(uno_python(), "LibreOffice with its Python bridge is not installed.")


@pytest.fixture(scope="session")
def office(libreoffice, tmp_path_factory):
    """With no add-in, like the computer of someone who is sent a workbook."""
    with Office(tmp_path_factory.mktemp("office")) as running:
        yield running


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HLYL_DATA_DIR", str(tmp_path_factory.mktemp("data")))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line, in an empty folder. Gives the exit code, the output and the messages."""
    monkeypatch.chdir(tmp_path)

    def hlyl(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return (ended.value.code or 0, *capsys.readouterr())

    return hlyl


@pytest.fixture(scope="session")
def xlwings_server():
    with Server() as server:
        yield server
