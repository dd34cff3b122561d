import os
import shutil
import signal
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import grpc
import pytest
from support import ANSWER, PHRASES, eventually

from caesura import CaesuraError, Client
from caesura._private import PrivateServer, shared_server

PARENT = """
import os, sys
from caesura._private import shared_server

address = shared_server().address
if os.fork():
    print(address, flush=True)
sys.stdin.read()
"""


def folder_of(address: str) -> Path:
    return Path(address.removeprefix("unix:")).parent


def test_clients_share_one_server_that_is_the_users_alone() -> None:
    with Client() as first:
        first.models()
        server = shared_server()
    Client().models()
    assert shared_server() is server
    assert stat.S_IMODE(folder_of(server.address).stat().st_mode) == 0o700


def test_it_ends_with_a_killed_parent_though_a_fork_lives_on() -> None:
    command = [sys.executable, "-c", PARENT]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as parent:
        assert parent.stdout
        folder = folder_of(parent.stdout.readline().strip())
        assert folder.exists()
        parent.kill()
        assert eventually(lambda: not folder.exists())


def test_a_killed_server_is_replaced_in_mid_stream() -> None:
    with Client().stream(model="punctuation") as stream:
        stream.send_text(ANSWER[:30])
        texts = [next(stream).phrasing.text]
        killed = shared_server()
        os.kill(killed.process.pid, signal.SIGKILL)
        stream.send_text(ANSWER[30:])
        stream.close_send()
        assert texts + [response.phrasing.text for response in stream] == PHRASES
    assert not folder_of(killed.address).exists()


def test_a_server_whose_folder_was_deleted_is_replaced() -> None:
    client = Client()
    with client.stream(model="punctuation") as stream:
        stream.send_text(ANSWER[:30])
        texts = [next(stream).phrasing.text]
        lost = shared_server()
        shutil.rmtree(folder_of(lost.address))
        assert Client().models() and client.models()
        assert eventually(lambda: lost.process.poll() is not None)
        stream.send_text(ANSWER[30:])
        stream.close_send()
        assert texts + [response.phrasing.text for response in stream] == PHRASES


@pytest.mark.parametrize("name", ["a#b", "a?b=c", "100%", "%41", "é ü", "a,b"])
def test_any_temporary_folder_serves_even_once_deleted(name: str) -> None:
    program = """
import caesura, os, shutil
for _ in range(2):
    print(caesura.Client().phrase("Go on.", model="punctuation")[0].text)
    shutil.rmtree(os.environ["TMPDIR"], ignore_errors=True)
"""
    with tempfile.TemporaryDirectory() as parent:
        Path(parent, name).mkdir()
        environment = {**os.environ, "TMPDIR": os.path.join(parent, name)}
        said = subprocess.check_output([sys.executable, "-c", program], env=environment)
    assert said == b"Go on.\n" * 2


def test_on_loopback_it_needs_its_token(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("CAESURA_TLS_CERT", "meant-for-another-server.pem")
    server = PrivateServer(unix_socket=False)
    try:
        assert Client(server.address, token=server.token).models()
        with pytest.raises(CaesuraError) as raised:
            Client(server.address).models()
        assert raised.value.code == grpc.StatusCode.UNAUTHENTICATED
    finally:
        server.stop()
    assert server.process.returncode == 0


@pytest.mark.parametrize("binary", ["/no/such/caesura", sys.executable])
def test_a_failed_start_says_why(monkeypatch: pytest.MonkeyPatch, binary: str) -> None:
    monkeypatch.setenv("CAESURA_BINARY", binary)
    with pytest.raises(CaesuraError, match="could not start.*No such file"):
        PrivateServer()
