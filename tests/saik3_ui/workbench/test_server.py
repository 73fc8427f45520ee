"""The server and its guards, without a browser. Every request goes to a server that the test has started."""

import json
import os
import re
import signal
import socket
import subprocess
from http.client import HTTPConnection
from pathlib import Path
from queue import SimpleQueue
from urllib.parse import urlsplit

import psutil
import pytest

from saik3_ui._workbench.work.job import Ended, Job
from saik3_ui._workbench.work.store import Store
from saik3_ui._workbench.work.worker import Outcome
from tapes.internal.files import MAX_BYTES
from tests.saik3_ui.workbench.driver import server

SOCKET = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
SOCKET |= {"Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA=="}


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("server")
    with server(env=os.environ | {"TMPDIR": str(scratch)}) as process:
        process.scratch = scratch
        yield process


def ask(process, path="/SECRET/", method="GET", body=None, **headers):
    address = urlsplit(process.address)
    connection = HTTPConnection(address.hostname, address.port, timeout=60)
    try:
        connection.request(method, path.replace("SECRET", address.path.strip("/")), body, headers)
        answer = connection.getresponse()
        answer.body = b"" if answer.status == 101 else answer.read()
        return answer
    finally:
        connection.close()


def test_it_listens_on_the_loopback_address_only_and_prints_that_first(running):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", running.address)
    listening = [own.laddr for own in psutil.Process(running.pid).net_connections() if own.status == "LISTEN"]
    assert listening == [("127.0.0.1", urlsplit(running.address).port)]


def test_the_page_loads_nothing_from_elsewhere(running):
    answer = ask(running)
    assert answer.status == 200
    assert "default-src 'self'" in answer.headers["Content-Security-Policy"]
    scripts = re.findall(r'<script[^>]* src="([^"]+)"', answer.body.decode())
    assert scripts
    assert [ask(running, script).status for script in scripts] == [200] * len(scripts)


@pytest.mark.parametrize("rest", ["", "ws", "static/js/bokeh.min.js", "files/1/work/run/listing.txt", "upload?name=a"])
@pytest.mark.parametrize("start", ["/", "/" + "0" * 32 + "/", "/SECRET0/", "//SECRET/", "/x/../SECRET/"])
def test_no_path_is_answered_without_the_secret(running, start, rest):
    answer = ask(running, start + rest, "PUT" if "upload" in rest else "GET")
    assert answer.status == 403
    assert urlsplit(running.address).path.strip("/").encode() not in answer.body


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "wells.example"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://wells.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_another_host_or_origin_is_refused_even_with_the_secret(running, headers):
    token = re.search(r'"token":\s*"([^"]+)"', ask(running).body.decode())[1]
    opening = SOCKET | {"Sec-WebSocket-Protocol": f"bokeh, {token}"}
    own = {"Origin": "http://" + urlsplit(running.address).netloc}
    for given, statuses in ((own, [200, 200, 101]), (headers, [403] * 3)):
        page, upload = ask(running, **given), ask(running, "/SECRET/upload?name=a", "PUT", b"1", **given)
        assert [page.status, upload.status, ask(running, "/SECRET/ws", **opening, **given).status] == statuses


def test_an_upload_stays_in_the_store_and_within_the_limit(running):
    content = os.urandom(300_000)
    assert "key" in json.loads(ask(running, "/SECRET/upload?name=../../../moved.las", "PUT", content).body)
    (stored,) = running.scratch.rglob("moved.las")
    assert (stored.read_bytes(), stored.parents[2]) == (content, running.scratch)
    assert ask(running, "/SECRET/upload?name=a", "PUT", **{"Content-Length": str(MAX_BYTES + 1)}).status == 413


@pytest.mark.parametrize("way", ["../../private.txt", "%2e%2e/%2e%2e/private.txt", "{}/private.txt"])
def test_no_other_file_is_served(running, way):
    (running.scratch / "private.txt").write_text("private")
    answer = ask(running, "/SECRET/files/" + way.format(running.scratch))
    assert answer.status in (403, 404)


def outcome_of(store, words):
    messages, job, outcome = SimpleQueue(), Job(store, [words]), None
    job.start(messages.put)
    while not isinstance(message := messages.get(timeout=120), Ended):
        outcome = message if isinstance(message, Outcome) else outcome
    return outcome


@pytest.mark.parametrize(
    "line",
    [
        "info ELSEWHERE",
        "info WELL --vocabulary ELSEWHERE",
        "info WELL --code ELSEWHERE",
        "info WELL --reel ../../../../private.csv",
        "invert WELL --model ELSEWHERE --out x",
        "block WELL --learn WELL ELSEWHERE --label GR --out x",
        "block WELL --out ELSEWHERE",
        "tape learn WELL --start ELSEWHERE",
        "tape identify WELL --code ascii --code ELSEWHERE",
        "correlate FILE --tops WELL --out x",
        "correlate SURVEY --tops WELL --out x",
    ],
)
def test_a_command_uses_only_the_files_given_to_it(tmp_path, save, line):
    text = "DEPTH,GR\n1,50\n2,60\n"
    private = save(text, "private.csv")
    (tmp_path / "store").mkdir()
    store = Store(tmp_path / "store")
    well = store.written("well.csv", text)
    names = {"WELL": well, "ELSEWHERE": str(private), "FILE": store.written("wells.csv", f"FILE,X\n{private},1\n")}
    names["SURVEY"] = store.written("wells.csv", f"FILE,SURVEY\nwell.csv,{private}\n")
    outcome = outcome_of(store, [names.get(word, word) for word in line.split()])
    assert (outcome.status, "only the files given to it" in outcome.error) == (2, True)
    assert outcome_of(store, ["info", well]).status == 0


def test_inputs_of_one_name_stay_apart_and_none_becomes_an_option(tmp_path):
    store = Store(tmp_path)
    files = [store.written(name, text) for name, text in (("a.csv", "1"), ("a.csv", "2"), ("--help", "3"))]
    job = Job(store, [["tape", "merge", *files]])
    assert job.lines == ["saik3 tape merge a.csv a-2.csv ./--help"]
    assert [(job.folder / name).read_text() for name in job.lines[0].split()[3:]] == ["1", "2", "3"]


def test_ctrl_c_ends_it_and_removes_its_files(tmp_path, save):
    (scratch := tmp_path / "scratch").mkdir()
    well = save("DEPTH,GR\n1,50\n2,60\n", "well.csv")
    with server(well, env=os.environ | {"TMPDIR": str(scratch)}, stderr=subprocess.PIPE) as process:
        assert ask(process).status == 200
        assert list(scratch.rglob("well.csv"))
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert (process.returncode, list(scratch.glob("saik3*")), well.exists()) == (0, [], True)


def test_a_missing_file_a_busy_port_and_a_missing_extra_are_explained(command, monkeypatch):
    assert "there is no file nothing.las" in command("gui", Path("nothing.las")).err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("gui", "--port", taken.getsockname()[1], "--no-browser")
    assert (done.status, "choose another" in done.err) == (2, True)
    monkeypatch.setattr("saik3_ui._workbench.command.find_spec", lambda name: None)
    assert ".[gui]" in command("gui").err
