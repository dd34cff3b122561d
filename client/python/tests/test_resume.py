from collections.abc import Callable

import pytest
from support import ANSWER, MARKDOWN, Server, pieces

from caesura import Client, Stream, StreamInterrupted
from caesura.v1 import caesura_pb2 as pb

Responses = list[pb.PhraseStreamResponse]


def talk(stream: Stream, texts: list[str], between: Callable[[int], None]) -> Responses:
    """Sends turns a piece at a time, and calls `between` before each piece."""
    responses: Responses = []
    number = 0
    for text in texts:
        for piece in pieces(text, 7):
            between(number := number + 1)
            stream.send_text(piece)
            while not (response := next(stream)).HasField("received"):
                responses.append(response)
        stream.send("One more, please.")
        stream.flush("turn")
    stream.close_send()
    return responses + list(stream)


@pytest.mark.parametrize("unit", [pb.SPAN_UNIT_CODE_POINTS, pb.SPAN_UNIT_UTF16])
def test_a_stream_reads_the_same_over_killed_replicas(
    serve: Callable[..., Server], unit: "pb.SpanUnit.ValueType"
) -> None:
    texts = [MARKDOWN, "<speak>Tom &amp; Ann came, and left.", f" R&amp;D. {ANSWER}"]
    config = pb.Config(model="punctuation", acknowledge_text=True, span_unit=unit)
    unbroken = talk(Client().stream(config=config), texts, lambda _: None)

    servers = [serve(), serve()]

    def kill_both(piece: int) -> None:
        if piece in (9, 21, 27, 35):
            for server in servers:
                server.kill()
                server.start()

    client = Client(",".join(server.address for server in servers))
    assert talk(client.stream(config=config), texts, kill_both) == unbroken


def test_calls_pass_over_a_dead_replica(serve: Callable[..., Server]) -> None:
    dead, alive = serve(), serve()
    dead.kill()
    client = Client(f"{dead.address}, {alive.address}", retry_for=0)
    assert [client.phrase("Go on.")[0].text for _ in range(3)] == ["Go on."] * 3


def test_a_lost_server_leaves_the_offset(serve: Callable[..., Server]) -> None:
    server = serve()
    stream = Client(server.address, retry_for=0.2).stream(model="punctuation")
    stream.send_text(ANSWER[:30])
    first = next(stream).phrasing
    server.kill()
    with pytest.raises(StreamInterrupted) as raised:
        next(stream)
    assert ANSWER[: raised.value.answered] == first.text


def test_a_drain_gives_no_half_word(serve: Callable[..., Server]) -> None:
    servers = [serve(), serve()]
    client = Client(",".join(server.address for server in servers))
    with client.stream(model="punctuation", acknowledge_text=True) as stream:
        stream.send_text("It is an internationa")
        assert next(stream).HasField("received")
        servers[0].process.terminate()
        servers[0].process.wait()
        stream.send_text("l line.")
        stream.close_send()
        texts = [r.phrasing.text for r in stream if r.HasField("phrasing")]
    assert texts == ["It is an international line."]
