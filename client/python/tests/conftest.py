"""Run the tests with scripts/check/python.sh, which installs the package first."""

from collections.abc import AsyncIterator, Callable, Iterator

import pytest
from support import Server
from vendors import Vendors


@pytest.fixture
def serve() -> Iterator[Callable[..., Server]]:
    """Starts servers with the given flags, and stops them after the test."""
    servers: list[Server] = []

    def start(*flags: str) -> Server:
        servers.append(Server(flags))
        return servers[-1]

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
async def vendors() -> AsyncIterator[Vendors]:
    async with Vendors().serving() as serving:
        yield serving
