import asyncio
import itertools
import threading
from collections.abc import AsyncIterator, Callable, Iterator
from pathlib import Path
from typing import Any

import grpc
import pytest
import trustme
from support import ANSWER, PHRASES, Server, eventually, pieces

from caesura import TLS, AsyncClient, CaesuraError, Client, Options
from caesura._options import ScoreOptions, SpeakOptions
from caesura.v1 import caesura_pb2 as pb

PARSES = [
    "(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))",
    "(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))",
]


def test_phrase_gives_a_phrasing_a_sentence() -> None:
    sentences = Client().phrase(ANSWER, model="punctuation")
    assert len(sentences) == 3
    assert [phrase.text for s in sentences for phrase in s.major_phrases] == PHRASES


def test_render() -> None:
    client = Client()
    assert client.render("Yes, go.", model="punctuation") == "Yes, || go."
    assert client.render("Yes, go.", format="ssml").startswith("<speak")


def test_a_bad_sentence_does_not_fail_its_batch() -> None:
    bad = pb.Sentence(words=[pb.InputWord(text="no", syllables=-1)])
    first, second = Client().phrase_sentences([bad, "Go on."])
    assert first.error.field == "words[0].syllables"
    assert second.phrasing.text == "Go on."


def test_score_takes_brackets() -> None:
    ranking = Client().score(PARSES, break_indices=[1, 1, 1, 4, 1, 1, 6])
    assert ranking.best == 1


def test_every_field_is_an_option() -> None:
    fields = {*pb.Config.DESCRIPTOR.fields_by_name, *pb.Live.DESCRIPTOR.fields_by_name}
    assert fields - set(Options.__annotations__) == {"live", "span_unit", "open_tags"}
    assert set(pb.SpeakStart.DESCRIPTOR.fields_by_name) < {
        *SpeakOptions.__annotations__
    }
    fields = set(pb.ScoreParsesRequest.DESCRIPTOR.fields_by_name)
    assert fields - set(ScoreOptions.__annotations__) == {"candidates"}


def test_what_is_skipped_is_reported() -> None:
    def skipped(text: str, **options: Any) -> list[tuple[str, str]]:
        found = Client().skipped(text, **options)
        return [(text[s.span.start : s.span.end], s.reason) for s in found]

    assert skipped("Zoë left 😊 today.") == skipped("😊") == [("😊", "emoji")]
    assert skipped("Zoë left 😊 today.", skip="-emoji") == []
    assert skipped("Go **now**.", input="literal") == []
    assert skipped("Go **now**.", input="chat") == [("**", "markup")] * 2


def test_the_users_pauses() -> None:
    first, _ = Client().phrase(
        "Yes, go. Now.", pauses={"sentence_ms": 0, "phrase_ms": 7}
    )
    assert first.words[-1].pause_requested and first.words[-1].pause_ms == 0
    with pytest.raises(TypeError, match="pauses=.*word_ms"):
        Client().phrase("Go.", pauses={"word_ms": 1})  # type: ignore[arg-type]


def test_the_comma_prior_can_be_turned_off() -> None:
    readings = ["We saw the, old man.", "We saw the old man."]
    ranking = Client().score(readings, pauses_ms=[0, 0, 0, 0, 0])
    assert ranking.candidates[0].prior_log_probability < 0
    ranking = Client().score(readings, pauses_ms=[0, 0, 0, 0, 0], no_comma_prior=True)
    assert ranking.candidates[0].prior_log_probability == 0


def test_models() -> None:
    assert "punctuation" in [model.name for model in Client().models()]


def test_a_response_may_pass_4_mib() -> None:
    sentences = Client().phrase(f"{'la' * 400} ends here. " * 2400, model="punctuation")
    assert sum(sentence.ByteSize() for sentence in sentences) > 4 << 20


def test_bad_options_are_named() -> None:
    client = Client()
    with pytest.raises(CaesuraError, match="config.rate") as raised:
        list(client.live(["Hello."], rate=9))
    assert raised.value.code == grpc.StatusCode.INVALID_ARGUMENT
    with pytest.raises(TypeError, match="no option 'speed'"):
        client.phrase("Hello.", speed=1)  # type: ignore[call-arg]
    with pytest.raises(TypeError, match="rate='fast'"):
        client.phrase("Hello.", rate="fast")  # type: ignore[arg-type]
    with pytest.raises(TypeError, match="candidates must be a list"):
        client.score(PARSES[0], pauses_ms=[0])


def test_live_answers_while_the_source_waits() -> None:
    answered = threading.Event()

    def source() -> Iterator[str]:
        yield ANSWER[:40]
        assert answered.wait(20)
        yield ANSWER[40:]

    texts = []
    for phrasing in Client().live(source(), model="punctuation"):
        answered.set()
        texts.append(phrasing.text)
    assert texts == PHRASES


def test_live_raises_what_its_source_raises() -> None:
    def source() -> Iterator[str]:
        yield "Hello "
        raise KeyError("the model failed")

    with pytest.raises(KeyError, match="the model failed"):
        list(Client().live(source()))


def test_leaving_live_early_ends_its_threads() -> None:
    phrasings = Client().live(itertools.cycle([ANSWER + " "]), model="punctuation")
    assert next(phrasings).text == PHRASES[0]
    phrasings.close()
    names = {"caesura-feed", "caesura-stream"}
    assert eventually(lambda: not names & {t.name for t in threading.enumerate()})


def test_a_long_piece_gets_one_receipt() -> None:
    with Client().stream(model="punctuation", acknowledge_text=True) as stream:
        stream.send_text("Go on now. " * 4000)
        stream.send_text("")
        stream.cancel("barge-in")
        stream.close_send()
        kinds = [response.WhichOneof("response") for response in stream]
    assert kinds == ["phrasing"] * 3999 + ["received", "received", "cancelled"]


async def test_the_asyncio_client() -> None:
    async def source() -> AsyncIterator[str]:
        for piece in pieces(ANSWER):
            yield piece

    async with AsyncClient() as client:
        live = client.live(source(), model="punctuation")
        assert [phrasing.text async for phrasing in live] == PHRASES
        sentences, ranking = await asyncio.gather(
            client.phrase(ANSWER),
            client.score(PARSES, break_indices=[1, 1, 1, 4, 1, 1, 6]),
        )
    assert (len(sentences), ranking.best) == (3, 1)
    with pytest.raises(CaesuraError, match="closed"):
        await client.models()


async def test_a_receive_that_times_out_loses_nothing() -> None:
    async with AsyncClient().stream() as stream:
        with pytest.raises(CaesuraError, match="no answer"):
            await stream.receive(0.01)
        stream.send("Go on.")
        assert (await anext(stream)).phrasing.text == "Go on."


def test_tokens_and_mutual_tls(serve: Callable[..., Server], tmp_path: Path) -> None:
    authority = trustme.CA()
    pair = authority.issue_cert("127.0.0.1")
    ca, cert, key, tokens = (
        tmp_path / name for name in ("ca", "cert", "key", "tokens")
    )
    authority.cert_pem.write_to_path(ca)
    pair.cert_chain_pems[0].write_to_path(cert)
    pair.private_key_pem.write_to_path(key)
    tokens.write_text("secret\n")
    address = serve(
        f"--token-file={tokens}",
        *(f"--tls-cert={cert}", f"--tls-key={key}", f"--tls-client-ca={ca}"),
    ).address

    client = Client(address, token="secret", tls=TLS(ca, cert, key))
    assert [p.text for p in client.live(ANSWER, model="punctuation")] == PHRASES
    with pytest.raises(CaesuraError) as raised:
        Client(address, token="wrong", tls=TLS(ca, cert, key)).models()
    assert raised.value.code == grpc.StatusCode.UNAUTHENTICATED
    with pytest.raises(CaesuraError) as raised:
        Client(address, token="secret", tls=TLS(ca), retry_for=0).models()
    assert raised.value.code == grpc.StatusCode.UNAVAILABLE
