"""Plays the transcripts that client/testdata/README.md describes."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
import pytest
from google.protobuf.json_format import ParseDict
from support import shared_cases

from caesura import CaesuraError, Client, Stream
from caesura.v1 import caesura_pb2 as pb

Request = pb.PhraseStreamRequest
Response = pb.PhraseStreamResponse


class ScriptedServer:
    def __init__(self, scripts: list[dict[str, Any]]) -> None:
        self.calls: list[list[Request]] = []
        self.told_of_resuming: list[bool] = []
        self._scripts = iter(scripts)
        self.server = grpc.server(ThreadPoolExecutor(2))
        method = grpc.stream_stream_rpc_method_handler(
            self._play, Request.FromString, Response.SerializeToString
        )
        service = grpc.method_handlers_generic_handler(
            "caesura.v1.CaesuraService", {"PhraseStream": method}
        )
        self.server.add_generic_rpc_handlers([service])
        self.address = f"127.0.0.1:{self.server.add_insecure_port('127.0.0.1:0')}"
        self.server.start()

    def _play(self, requests: Iterator[Request], call: Any) -> Iterator[Response]:
        self.calls.append(list(requests))
        headers = dict(call.invocation_metadata())
        self.told_of_resuming.append("caesura-resumes" in headers)
        script: Any = next(self._scripts, {"ends": "FAILED_PRECONDITION"})
        for answer in script.get("answers", []):
            yield ParseDict(answer, Response())
        call.set_code(grpc.StatusCode[script["ends"]])


def send(stream: Stream, request: Request) -> None:
    if request.HasField("sentence"):
        stream.send(request.sentence)
    elif request.HasField("flush"):
        stream.flush(request.flush.id, idle=request.flush.idle)
    elif request.HasField("cancel"):
        stream.cancel(request.cancel.id)
    else:
        stream.send_text(request.text)


@pytest.mark.parametrize("case", shared_cases("resume.json"), ids=lambda c: c["name"])
def test_transcript(case: dict[str, Any]) -> None:
    scripted = ScriptedServer(case["servers"])
    config = ParseDict(case["config"], pb.Config())
    reads, error = [], {}
    with Client(scripted.address, retry_for=30) as client:
        stream = client.stream(config=config)
        for request in case["sends"]:
            send(stream, ParseDict(request, Request()))
        stream.close_send()
        try:
            for response in stream:
                reads.append(response)
        except CaesuraError as raised:
            error = {**vars(raised), "code": raised.code.name}
    scripted.server.stop(0)

    assert reads == [ParseDict(read, Response()) for read in case["reads"]]
    assert error == case.get("error", {})
    assert scripted.told_of_resuming == [True] * len(case["servers"])
    for (first, *rest), script in zip(scripted.calls, case["servers"]):
        assert first.config.open_tags == script.get("openTags", "")
        first.config.open_tags = config.open_tags = ""
        assert first.config == config
        assert rest == [ParseDict(request, Request()) for request in script["gets"]]
