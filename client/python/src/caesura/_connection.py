"""Channels to the servers, and when to try a call again."""

from __future__ import annotations

import itertools
import os
import random
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import grpc

from caesura import _private
from caesura._errors import CaesuraError, from_rpc, is_interruption
from caesura.v1.caesura_pb2_grpc import CaesuraServiceStub

CONNECT_SECONDS = 5
_USUAL_RETRY_SECONDS = 30.0
_FIRST_CALL_RETRY_SECONDS = 2.0
_FIRST_DELAY_SECONDS = 0.02
_LONGEST_DELAY_SECONDS = 1.0
_DOUBTFUL_RETRIES = 3

_ANY_SIZE = ("grpc.max_receive_message_length", -1)  # The server limits responses.
_PRIVATE_OPTIONS = [
    _ANY_SIZE,
    ("grpc.enable_http_proxy", 0),
    ("grpc.default_authority", "localhost"),
]
_REMOTE_OPTIONS = [
    _ANY_SIZE,
    ("grpc.lb_policy_name", "round_robin"),
    ("grpc.service_config_disable_resolution", 1),
    ("grpc.dns_min_time_between_resolutions_ms", 1000),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # Despite its name, this is how long one attempt to connect may take.
    ("grpc.min_reconnect_backoff_ms", CONNECT_SECONDS * 1000),
    # Pings notice a server that vanished without closing its connections.
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.keepalive_timeout_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
]


@dataclass(frozen=True)
class TLS:
    """PEM files: authorities to trust, and the client's own pair for mutual TLS."""

    ca: str | os.PathLike[str] | None = None
    cert: str | os.PathLike[str] | None = None
    key: str | os.PathLike[str] | None = None


def _credentials(tls: TLS) -> grpc.ChannelCredentials:
    if (tls.cert is None) != (tls.key is None):
        raise ValueError("mutual TLS needs both cert and key")
    ca, key, cert = (
        None if path is None else Path(path).read_bytes()
        for path in (tls.ca, tls.key, tls.cert)
    )
    return grpc.ssl_channel_credentials(ca, key, cert)


class Route(NamedTuple):
    """A way to one address."""

    channel: grpc.Channel
    stub: CaesuraServiceStub
    metadata: tuple[tuple[str, str], ...]


def _route(channel: grpc.Channel, token: str | None) -> Route:
    metadata = (("authorization", f"Bearer {token}"),) if token else ()
    return Route(channel, CaesuraServiceStub(channel), metadata)


class Connection:
    """Goes round the given addresses, or leads to the private server."""

    def __init__(
        self,
        address: str | None,
        token: str | None,
        tls: bool | TLS,
        retry_for: float | None,
    ) -> None:
        self.retry_for = retry_for
        self.reached = False  # A server has answered, so the address is no mistake.
        self.closed = threading.Event()
        self.private = address is None
        self._server: _private.PrivateServer | None = None
        self._routes: list[Route] = []
        self._calls = itertools.count()
        if address is None:
            if token or tls:
                raise ValueError("a token or TLS needs a server's address")
            return
        if token and not (token.isascii() and token.isprintable()):
            raise ValueError("a token must be printable ASCII, with no line end")
        for target in map(str.strip, address.split(",")):
            if not target:
                raise ValueError(f"server {address!r}: an address is empty")
            if tls:
                credentials = _credentials(TLS() if tls is True else tls)
                channel = grpc.secure_channel(target, credentials, _REMOTE_OPTIONS)
            else:
                channel = grpc.insecure_channel(target, _REMOTE_OPTIONS)
            self._routes.append(_route(channel, token))

    @property
    def replicas(self) -> int:
        return max(len(self._routes), 1)

    def next_route(self) -> Route:
        if self.closed.is_set():
            raise closed_error()
        if self.private and (server := _private.shared_server()) is not self._server:
            channel = grpc.insecure_channel(server.target, _PRIVATE_OPTIONS)
            self._routes = [_route(channel, server.token)]
            self._server = server
        return self._routes[next(self._calls) % len(self._routes)]

    def call(self, method: str, request: Any, timeout: float | None) -> Any:
        """Makes a unary call. It retries freely, since none changes a server."""
        retries = Retries(self, self.closed, self.retry_for)
        while True:
            route = self.next_route()
            try:
                response = getattr(route.stub, method)(
                    request, timeout=timeout, metadata=route.metadata
                )
            except grpc.RpcError as error:
                failure = from_rpc(error)
            else:
                self.reached = True
                return response
            retries.wait(failure)

    def close(self) -> None:
        self.closed.set()
        for route in self._routes:
            route.channel.close()


def closed_error() -> CaesuraError:
    return CaesuraError("the client is closed", grpc.StatusCode.CANCELLED)


class Retries:
    """Paces the attempts of one call. Its counts start again on progress."""

    def __init__(
        self, connection: Connection, stop: threading.Event, limit: float | None
    ) -> None:
        self._connection = connection
        self._stop = stop
        self._chosen_limit = limit
        self.reset()

    def reset(self) -> None:
        self._since: float | None = None
        self._delay = 0.0
        self._failures = 0
        self._doubtful = 0

    def wait(self, failure: CaesuraError) -> None:
        """Returns when it is time to try again, or else raises the failure."""
        if self._connection.closed.is_set():
            raise closed_error()
        if not self._curable(failure):
            raise failure
        if self._since is None:
            self._since = time.monotonic()
        self._failures += 1
        if self._failures % self._connection.replicas:
            return  # Another address is yet to be tried.
        if time.monotonic() - self._since + self._delay >= self._limit():
            raise failure
        if self._stop.wait(random.uniform(self._delay / 2, self._delay)):
            raise closed_error()
        doubled = max(2 * self._delay, _FIRST_DELAY_SECONDS)
        self._delay = min(doubled, _LONGEST_DELAY_SECONDS)

    def _curable(self, failure: CaesuraError) -> bool:
        if failure.code == grpc.StatusCode.UNAVAILABLE:
            return True
        self._doubtful += 1
        return is_interruption(failure) and self._doubtful <= _DOUBTFUL_RETRIES

    def _limit(self) -> float:
        if self._chosen_limit is not None:
            return self._chosen_limit
        if self._connection.reached:
            return _USUAL_RETRY_SECONDS
        return _FIRST_CALL_RETRY_SECONDS
