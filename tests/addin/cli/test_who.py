"""`hlyl who`, against a server that the test starts."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import hlyl
from hlyl.who import download

VALUES = {"WHOSIS_000001": 84.0, "WHOSIS_000002": 71.5, "WHOSIS_000015": 26.0, "WHOSIS_000007": 19.0}


class Who(BaseHTTPRequestHandler):
    def do_GET(self):
        code, _, page = self.path[1:].partition("?")
        trouble = self.server.troubles.pop(0) if code == "WHOSIS_000007" and self.server.troubles else None
        row = {
            "SpatialDim": "CAN",
            "TimeDim": 2021 if page else 2020,
            "Dim1": "SEX_FMLE",
            "NumericValue": VALUES[code],
        }
        answer = {"value": [row]} | ({} if page else {"@odata.nextLink": f"{self.server.url}/{code}?$skip=1"})
        body = b"<html>Retired</html>" if trouble == "html" else json.dumps(answer).encode()
        if trouble == "silence":
            self.server.finished.wait()
            return
        self.send_response(trouble if isinstance(trouble, int) else 200)
        self.send_header("Content-Length", str(len(body) + 9 * (trouble == "cut")))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(download.time, "sleep", lambda _: None)
    with ThreadingHTTPServer(("127.0.0.1", 0), Who) as running:
        running.url, running.troubles = f"http://127.0.0.1:{running.server_port}", []
        running.finished = threading.Event()
        threading.Thread(target=running.serve_forever, args=(0.01,)).start()
        yield running
        running.finished.set()
        running.shutdown()


def test_update_follows_pages_and_retries(run, server):
    server.troubles = [503, "cut"]
    assert run("who", "update", "--url", server.url)[0] == 0
    assert [hlyl.load_release("ghe2021").value("Canada", "female", y, "HLYL60") for y in (2020, 2021)] == [
        7,
        7,
    ]
    assert "New workbooks use ghe2021" in run("who", "list")[1]


@pytest.mark.parametrize("trouble", [404, 500, "html", "cut", "silence"])
def test_a_failed_update_leaves_the_stored_figures(run, server, monkeypatch, trouble):
    run("who", "update", "--url", server.url)
    before = hlyl.load_release("ghe2021")
    monkeypatch.setitem(VALUES, "WHOSIS_000001", 50.0)
    server.troubles = [trouble] * 3
    code, _, message = run("who", "update", "--url", server.url, "--force", "--timeout", "0.3")
    assert code == 1
    assert "WHOSIS_000007" in message
    assert hlyl.load_release("ghe2021") == before


def test_import_reports_conflicts(run, tmp_path):
    rows = [
        "GHO,YEAR,COUNTRY,SEX,Numeric",
        *(f"WHOSIS_000001,2016,RWA,MLE,{value}" for value in (60.11, 66.22)),
    ]
    (tmp_path / "who.csv").write_text("\n".join([*rows, "WHOSIS_000001,2016,SWE,MLE,80.55"]))
    code, _, message = run("who", "import", "who.csv")
    assert (code, "Rwanda" in message) == (0, True)
    assert list(hlyl.load_release("ghe2016").figures.values()) == [80.55]
