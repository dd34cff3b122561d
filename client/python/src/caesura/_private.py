"""The server that a client with no address starts, one for the whole process."""

from __future__ import annotations

import atexit
import contextlib
import importlib.metadata
import os
import secrets
import shutil
import subprocess
import sysconfig
import tempfile
import threading
from pathlib import Path
from urllib.parse import quote

import grpc

from caesura._errors import CaesuraError

BINARY_VARIABLE = "CAESURA_BINARY"
_WINDOWS = os.name == "nt"
_READY = "grpc listening on "
_START_SECONDS = 30


def find_binary() -> str:
    """Returns the command that was installed with this package."""
    if chosen := os.environ.get(BINARY_VARIABLE):
        return chosen
    name = "caesura.exe" if _WINDOWS else "caesura"
    places = []
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        files = importlib.metadata.files("caesura-tts") or []
        places = [Path(file.locate()) for file in files if file.name == name]
    places.append(Path(__file__).parent.parent / "bin" / name)  # pip install --target
    places.append(Path(sysconfig.get_path("scripts"), name))
    for place in places:
        if place.is_file():
            return str(place.resolve())
    return shutil.which(name) or name


class PrivateServer:
    """A `caesura serve` that only this user can reach.

    It listens on a Unix socket in a folder of mode 0700, or else on loopback with
    a random token. It stops when its standard input closes, which the system sees
    to however this process ends.
    """

    def __init__(self, *, unix_socket: bool = not _WINDOWS) -> None:
        self.token = None if unix_socket else secrets.token_hex(32)
        # Settings meant for a shared server must not open or limit this one.
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("CAESURA_", "OTEL_"))
        }
        if "," in environment.get("TMPDIR", ""):  # gRPC would see two addresses.
            del environment["TMPDIR"]
        if self.token:
            environment["CAESURA_TOKENS"] = self.token
        command = [find_binary(), "serve", "--exit-with-stdin", "--log-level=error"]
        command.append("--listen=" + ("unix:" if unix_socket else "127.0.0.1:0"))
        self.address = self._start(command, environment)
        self._socket = Path(self.address.removeprefix("unix:")) if unix_socket else None

    @property
    def target(self) -> str:
        """The address for gRPC, which reads it as a URI."""
        if self._socket is None:
            return self.address
        return "unix:" + quote(os.fsencode(self._socket))

    @property
    def reachable(self) -> bool:
        """A cleaner of temporary files may take the socket of a server that lives."""
        has_socket = self._socket is None or os.path.exists(self._socket)
        return has_socket and self.process.poll() is None

    def _start(self, command: list[str], environment: dict[str, str]) -> str:
        os.makedirs(tempfile.gettempdir(), 0o700, exist_ok=True)
        with tempfile.TemporaryFile() as log:
            try:
                self.process = subprocess.Popen(
                    command,
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    env=environment,
                    # Ctrl-C is for the parent, which may still have things to say.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            except OSError as error:
                raise _not_started(command, str(error)) from error
            line = self._first_line()
            if not line.startswith(_READY):
                self.stop()
                log.seek(0)
                said = log.read().decode(errors="replace").strip()
                raise _not_started(command, said or "it gave no address")
        return line.removeprefix(_READY)

    def _first_line(self) -> str:
        assert self.process.stdout is not None
        watchdog = threading.Timer(_START_SECONDS, self.process.kill)
        watchdog.daemon = True
        watchdog.start()
        with self.process.stdout as output:
            line = os.fsdecode(output.readline()).strip()
        watchdog.cancel()
        return line

    def release(self) -> None:
        """Closes this process's end of the pipe that keeps the server alive."""
        assert self.process.stdin is not None
        self.process.stdin.close()

    def stop(self) -> None:
        self.release()
        try:
            self.process.wait(2)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def discard(self) -> None:
        """Stops it without waiting. Its streams resume on the next server."""
        if self._socket:  # A server that was killed could not remove its own.
            with contextlib.suppress(OSError):
                self._socket.unlink()
                self._socket.parent.rmdir()
        threading.Thread(target=self.stop, name="caesura-stop", daemon=True).start()


def _not_started(command: list[str], cause: str) -> CaesuraError:
    return CaesuraError(
        f"could not start `{command[0]} serve`: {cause}. Install caesura-tts again, "
        f"or set {BINARY_VARIABLE} to the command's path",
        grpc.StatusCode.FAILED_PRECONDITION,
    )


_lock = threading.Lock()
_server: PrivateServer | None = None


def shared_server() -> PrivateServer:
    """Returns the process's server, and starts one if none can be reached."""
    global _server
    with _lock:
        if _server is not None and not _server.reachable:
            _server.discard()
            _server = None
        if _server is None:
            _server = PrivateServer()
        return _server


@atexit.register
def _stop() -> None:
    if _server is not None:
        _server.stop()


def _forget_in_child() -> None:
    """A forked child must not keep its parent's server alive."""
    global _lock, _server
    if _server is not None:
        _server.release()
    _lock, _server = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_in_child)
