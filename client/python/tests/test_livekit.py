import asyncio
import random
from collections.abc import AsyncIterator, Callable
from typing import Any

import numpy as np
import pytest
from livekit import rtc
from livekit.agents import (
    DEFAULT_API_CONNECT_OPTIONS,
    Agent,
    AgentSession,
    APIConnectOptions,
    APIError,
    tts,
)
from livekit.agents.types import USERDATA_TIMED_TRANSCRIPT
from livekit.agents.voice import io
from support import (
    ANSWER,
    LIST,
    MARKDOWN,
    PHRASES,
    RATE,
    SPOKEN,
    TAGGED,
    UNSPOKEN,
    Server,
    heard,
    pauses_of,
    pieces,
    utter,
)

from caesura.livekit import PacedTTS, SentenceTokenizer


class ToneTTS(tts.TTS[Any]):
    def __init__(self) -> None:
        capabilities = tts.TTSCapabilities(streaming=False)
        super().__init__(capabilities=capabilities, sample_rate=RATE, num_channels=1)
        self.prompts: list[str] = []

    def synthesize(
        self,
        text: str,
        *,
        conn_options: APIConnectOptions = DEFAULT_API_CONNECT_OPTIONS,
    ) -> tts.ChunkedStream:
        self.prompts.append(text)
        return ToneStream(tts=self, input_text=text, conn_options=conn_options)


class ExpressiveTTS(ToneTTS):
    class Markup(tts.TTS.Markup):
        def _provider_key(self) -> str:
            return "cartesia"


class ToneStream(tts.ChunkedStream):
    async def _run(self, output_emitter: tts.AudioEmitter) -> None:
        if "unspeakable" in self.input_text:
            raise APIError("the voice failed", retryable=False)
        # It declares one format, and speaks of the hotel in another.
        rate, channels = (24000, 2) if "hotel" in self.input_text else (RATE, 1)
        output_emitter.initialize(
            request_id="tone",
            sample_rate=rate,
            num_channels=channels,
            mime_type="audio/pcm",
        )
        samples = np.frombuffer(utter(self.input_text, rate), "<i2")
        output_emitter.push(samples.repeat(channels).tobytes())


class Loudspeaker(io.AudioOutput):
    def __init__(self) -> None:
        capabilities = io.AudioOutputCapabilities(pause=False)
        super().__init__(label="test", capabilities=capabilities)
        self.audio = b""
        self.sounded = asyncio.Event()

    async def capture_frame(self, frame: rtc.AudioFrame) -> None:
        await super().capture_frame(frame)
        self.audio += frame.data.tobytes()
        self.sounded.set()

    def flush(self) -> None:
        super().flush()
        seconds = len(self.audio) / 2 / RATE
        self.on_playback_finished(playback_position=seconds, interrupted=False)

    def clear_buffer(self) -> None:
        pass


def tokenizer() -> SentenceTokenizer:
    return SentenceTokenizer(model="punctuation")


async def start(voice: tts.TTS[Any], **options: Any) -> AgentSession[None]:
    session: AgentSession[None] = AgentSession(
        tts=voice, vad=None, turn_handling={"turn_detection": "manual"}, **options
    )
    session.output.audio = Loudspeaker()
    await session.start(Agent(instructions=""), record=False)
    return session


def loudspeaker_of(session: AgentSession[None]) -> Loudspeaker:
    assert isinstance(session.output.audio, Loudspeaker)
    return session.output.audio


async def tokens_of(text: str) -> AsyncIterator[str]:
    for piece in pieces(text):
        yield piece


async def speak(voice: tts.TTS[Any], text: str) -> tuple[bytes, list[io.TimedString]]:
    audio, transcript = b"", []
    async with voice.stream() as stream:
        for piece in pieces(text):
            stream.push_text(piece)
            await asyncio.sleep(0)
        stream.end_input()
        async for event in stream:
            audio += event.frame.data.tobytes()
            transcript += event.frame.userdata[USERDATA_TIMED_TRANSCRIPT]
    return audio, transcript


async def test_it_works_in_a_stream_adapter_with_no_arguments() -> None:
    voice = ToneTTS()
    adapter = tts.StreamAdapter(tts=voice, sentence_tokenizer=SentenceTokenizer())
    _, transcript = await speak(adapter, ANSWER)
    assert "".join(transcript) == " ".join(voice.prompts) == ANSWER
    assert voice.prompts[0] == PHRASES[0]


async def test_joined_tokens_are_the_input_verbatim() -> None:
    parts = [*MARKDOWN.split(" "), " ", " ", "\n", "\r\n", "```", "\ud83d", "<break/>"]
    chance, cutter = random.Random(1), tokenizer()
    for _ in range(20):
        text = "".join(chance.choices(parts, k=chance.randrange(25)))
        stream = cutter.stream()
        for piece in pieces(text, chance.randrange(1, 9)):
            stream.push_text(piece)
            await asyncio.sleep(0)
        stream.end_input()
        assert "".join([token.token async for token in stream]) == text
        assert "".join(cutter.tokenize(text)) == text


async def test_a_flush_starts_a_new_segment() -> None:
    stream = tokenizer().stream()
    stream.push_text("**One moment** ")
    stream.flush()
    stream.push_text("Here it is.\n")
    stream.end_input()
    first, second = [token async for token in stream]
    assert (first.token, second.token) == ("**One moment** ", "Here it is.\n")
    assert first.segment_id != second.segment_id
    with pytest.raises(RuntimeError):
        stream.push_text("more")


async def test_closing_drops_the_pending_text() -> None:
    stream = tokenizer().stream()
    stream.push_text(ANSWER[:30])
    assert (await anext(stream)).token == PHRASES[0]
    await stream.aclose()
    assert [token async for token in stream] == []


async def test_with_no_server_it_goes_on_at_sentence_ends(
    serve: Callable[..., Server], caplog: pytest.LogCaptureFixture
) -> None:
    server = serve()
    cutter = SentenceTokenizer(server.client(), model="punctuation")
    stream = cutter.stream()
    stream.push_text(ANSWER[:30])
    tokens = [(await anext(stream)).token]
    server.kill()
    stream.push_text(ANSWER[30:])
    stream.end_input()
    tokens += [token.token async for token in stream]
    assert ("".join(tokens), len(tokens)) == (ANSWER, 4)
    assert cutter.tokenize("Well, go. Now. ") == ["Well, go.", " Now. "]
    assert len([r for r in caplog.records if r.name == "caesura"]) == 1


async def test_pacing_in_an_agent_session() -> None:
    session = await start(PacedTTS(ToneTTS(), sentence_tokenizer=tokenizer()))
    loudspeaker = loudspeaker_of(session)
    await session.say(tokens_of(ANSWER))
    await session.aclose()

    sounds, gaps, levels = heard(loudspeaker.audio)
    assert sounds == pytest.approx([100 * len(p.split()) for p in PHRASES], abs=15)
    assert gaps == pytest.approx(pauses_of(ANSWER)[:-1], abs=20)
    assert max(levels) - min(levels) < 0.5
    assert [message.text_content for message in session.history.messages()] == [ANSWER]


async def test_interrupted_text_is_never_spoken() -> None:
    async def cut_off() -> AsyncIterator[str]:
        yield "Listen to this, your secret number is "
        await asyncio.Event().wait()

    voice = ToneTTS()
    session = await start(PacedTTS(voice, sentence_tokenizer=tokenizer()))
    session.say(cut_off())
    await loudspeaker_of(session).sounded.wait()
    await session.interrupt()
    await session.say("Go ahead.")
    await session.aclose()
    assert voice.prompts == ["Listen to this,", "Go ahead."]


@pytest.mark.parametrize("adapter", [tts.StreamAdapter, PacedTTS])
async def test_inline_tags_reach_the_voice(adapter: type[tts.StreamAdapter]) -> None:
    voice = ToneTTS()
    session = await start(adapter(tts=voice, sentence_tokenizer=tokenizer()))
    await session.say(tokens_of(" ".join(TAGGED)))
    await session.aclose()
    assert voice.prompts == TAGGED


async def test_what_is_not_speech_is_only_transcribed() -> None:
    voice = ToneTTS()
    paced = PacedTTS(voice, sentence_tokenizer=tokenizer())
    _, transcript = await speak(paced, UNSPOKEN)
    assert (voice.prompts, "".join(transcript)) == (SPOKEN, UNSPOKEN)


@pytest.mark.parametrize("transforms", [{}, {"tts_text_transforms": None}], ids=len)
async def test_a_list_does_not_run_on(transforms: dict[str, None]) -> None:
    voice = ToneTTS()
    session = await start(PacedTTS(voice, sentence_tokenizer=tokenizer()), **transforms)
    await session.say(tokens_of(LIST))
    await session.aclose()
    items = ["shoes and warm socks", "a thick coat", "your own map"]
    assert voice.prompts == ["Pack these:", *items]


async def test_only_as_needed_cuts_when_the_model_stalls() -> None:
    voice = ToneTTS()
    paced = PacedTTS(voice, sentence_tokenizer=tokenizer(), schedule="needed")
    async with paced.stream() as stream, asyncio.timeout(30):
        stream.push_text("If the ferry is late, and the bus is full, we will take the ")
        while len(voice.prompts) < 2:
            await asyncio.sleep(0.01)
    assert voice.prompts == [PHRASES[0], "and the bus is full,"]


async def test_an_expressive_break_is_not_trimmed() -> None:
    paced = PacedTTS(ExpressiveTTS(), sentence_tokenizer=tokenizer())
    text = 'It is over. <expr type="break" label="1s"/> We can go home.'
    audio, transcript = await speak(paced, text)
    assert heard(audio)[1][0] > 1000 and "".join(transcript) == text


async def test_expressive_tags_become_the_vendors() -> None:
    voice = ExpressiveTTS()
    paced = PacedTTS(voice, sentence_tokenizer=tokenizer())
    session = await start(paced, expressive=True)
    await session.say('<expr type="expression" label="sad"/> It is over.')
    await session.aclose()
    assert voice.prompts == ['<emotion value="sad"/> It is over.']


async def test_the_comma_is_spoken_and_the_markdown_is_transcribed() -> None:
    voice = ToneTTS()
    text = 'We **will** sail <break time="700ms"/> at first light. 😊'
    _, transcript = await speak(PacedTTS(voice, sentence_tokenizer=tokenizer()), text)
    assert voice.prompts == ["We will sail,", "at first light."]
    assert "".join(transcript) == text
    assert transcript[1].start_time == pytest.approx(0.3 + 0.7, abs=0.05)


async def test_a_turn_with_nothing_to_say_is_no_fault() -> None:
    voice = ToneTTS()
    _, transcript = await speak(PacedTTS(voice), "😊")
    assert (voice.prompts, "".join(transcript)) == ([], "😊")


async def test_the_voices_failure_is_raised() -> None:
    with pytest.raises(APIError, match="the voice failed"):
        await speak(PacedTTS(ToneTTS()), "This is unspeakable.")
