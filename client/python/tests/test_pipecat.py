import asyncio
import signal
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Sequence
from typing import Any
from unittest import mock

import numpy as np
import pytest
from first_token import tokens_read
from pipecat.frames.frames import (
    AggregatedTextFrame,
    Frame,
    InterruptionFrame,
    LLMFullResponseEndFrame,
    LLMFullResponseStartFrame,
    LLMTextFrame,
    TTSAudioRawFrame,
    TTSSpeakFrame,
    TTSTextFrame,
)
from pipecat.pipeline.pipeline import Pipeline
from pipecat.processors.aggregators.llm_context import LLMContext
from pipecat.processors.aggregators.llm_response_universal import (
    LLMAssistantAggregator,
)
from pipecat.processors.aggregators.llm_text_processor import LLMTextProcessor
from pipecat.processors.frame_processor import FrameProcessor
from pipecat.services.settings import TTSSettings
from pipecat.services.tts_service import TTSService
from pipecat.tests.utils import SleepFrame, run_test
from pipecat.utils.text.simple_text_aggregator import SimpleTextAggregator
from replies import short_replies
from support import (
    ANSWER,
    BROKEN,
    CHINESE,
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
    silence,
    tone,
    utter,
)

from caesura import AsyncStream
from caesura.pipecat import CaesuraTextAggregator, pace


class ToneService(TTSService):
    """Speaks at another rate than the pipeline's, as Piper does."""

    def __init__(self, slowness: int = 1) -> None:
        super().__init__(
            push_start_frame=True,
            push_stop_frames=True,
            sample_rate=RATE,
            stop_frame_timeout_s=30,
            settings=TTSSettings(model=None, voice=None, language=None),
        )
        self.prompts: list[str] = []
        self._slowness = slowness

    async def run_tts(self, text: str, context_id: str) -> AsyncGenerator[Frame, None]:
        self.prompts.append(text)

        async def audio() -> AsyncIterator[bytes]:
            yield utter(text * self._slowness, 22050)

        async for frame in self._stream_audio_frames_from_iterator(
            audio(), in_sample_rate=22050, context_id=context_id
        ):
            yield frame


def turn(text: str) -> list[Frame]:
    tokens = map(LLMTextFrame, pieces(text))
    return [LLMFullResponseStartFrame(), *tokens, LLMFullResponseEndFrame()]


def chunker() -> LLMTextProcessor:
    return LLMTextProcessor(text_aggregator=CaesuraTextAggregator(model="punctuation"))


async def run(stages: list[FrameProcessor], frames: list[Frame]) -> Sequence[Frame]:
    down, _ = await run_test(Pipeline(stages), frames_to_send=frames, start_timeout=60)
    return down


def audio_of(frames: Sequence[Frame]) -> bytes:
    return b"".join(f.audio for f in frames if isinstance(f, TTSAudioRawFrame))


async def say(aggregator: CaesuraTextAggregator, text: str) -> list[str]:
    found = [a for piece in pieces(text) async for a in aggregator.aggregate(piece)]
    return [aggregation.text.strip() for aggregation in found]


async def finish(aggregator: CaesuraTextAggregator, text: str) -> list[str]:
    texts = await say(aggregator, text)
    return texts + [last.text] if (last := await aggregator.flush()) else texts


async def test_it_works_with_no_arguments() -> None:
    processor = LLMTextProcessor(text_aggregator=CaesuraTextAggregator())
    frames = await run([processor], turn(ANSWER) + turn("Bye."))
    texts = [f.text for f in frames if isinstance(f, AggregatedTextFrame)]
    assert texts[0] == PHRASES[0] + " "
    assert "".join(texts) == f"{ANSWER}Bye."


@pytest.mark.parametrize("reply", [r for r in short_replies() if "a.m." not in r])
async def test_a_short_reply_starts_no_later_than_in_pipecat(reply: str) -> None:
    """After an abbreviation it does wait, since "9 a.m. Monday" is one phrase."""
    pipecats = SimpleTextAggregator()  # type: ignore[no-untyped-call]
    ours, _ = await tokens_read(CaesuraTextAggregator(), reply)
    assert ours <= (await tokens_read(pipecats, reply))[0]


async def test_a_piece_yields_what_it_decided() -> None:
    aggregator = CaesuraTextAggregator(model="punctuation")
    assert await say(aggregator, "Are you still there? ") == ["Are you still there?"]
    assert await say(aggregator, "If so") == []
    assert aggregator.text.text == "If so"


async def test_interrupted_text_is_never_spoken() -> None:
    tts = ToneService()
    cut_off = [
        *turn("Your secret number is")[:-1],
        SleepFrame(0.2),
        InterruptionFrame(),
    ]
    await run([chunker(), pace(tts)], [*cut_off, SleepFrame(0.2), *turn("Go ahead.")])
    assert tts.prompts == ["Go ahead."]


async def test_an_interruption_stops_a_piece_half_way() -> None:
    aggregator = CaesuraTextAggregator(model="punctuation")
    texts = []
    async for aggregation in aggregator.aggregate(ANSWER):
        texts.append(aggregation.text.strip())
        await aggregator.handle_interruption()
    assert texts + await finish(aggregator, "Go ahead.") == [PHRASES[0], "Go ahead."]


async def test_pacing_gives_whole_words_even_loudness_and_the_pauses() -> None:
    frames = await run([chunker(), pace(ToneService())], turn(ANSWER))
    sounds, gaps, levels = heard(audio_of(frames))
    assert sounds == pytest.approx([100 * len(p.split()) for p in PHRASES], abs=15)
    assert gaps == pytest.approx(pauses_of(ANSWER)[:-1], abs=20)
    assert max(levels) - min(levels) < 0.5


async def test_phrases_that_a_flush_joined_are_spoken_apart() -> None:
    text = "If the ferry is late, wait"
    tts = ToneService()
    frames = await run([chunker(), pace(tts)], turn(text))
    assert tts.prompts == ["If the ferry is late,", "wait"]
    assert heard(audio_of(frames))[1] == pytest.approx(pauses_of(text)[:1], abs=20)


async def test_only_as_needed_sends_whole_sentences_once_ahead() -> None:
    tts = ToneService(slowness=40)
    await run([chunker(), pace(tts, schedule="needed")], turn(ANSWER))
    assert tts.prompts == [*PHRASES[:2], " ".join(PHRASES[2:4]), PHRASES[4]]


async def test_only_as_needed_cuts_when_the_model_stalls() -> None:
    tts = ToneService()
    stalled = turn("If the ferry is late, and the bus is full, we will take the")[:-1]
    frames = [*stalled, SleepFrame(1), *turn(" train.")[1:]]
    await run([chunker(), pace(tts, schedule="needed")], frames)
    assert tts.prompts[:2] == [PHRASES[0], "and the bus is full,"]


async def test_each_frame_keeps_its_sample_rate() -> None:
    class TwoRates(ToneService):
        async def run_tts(
            self, text: str, context_id: str
        ) -> AsyncGenerator[Frame, None]:
            yield TTSAudioRawFrame(silence(200, 8000) + tone(300, rate=8000), 8000, 1)
            yield TTSAudioRawFrame(tone(200) + silence(200), RATE, 1)

    frames = await run([chunker(), pace(TwoRates())], turn(ANSWER))
    audio = b"".join(
        np.frombuffer(f.audio, "<i2").repeat(RATE // f.sample_rate).tobytes()
        for f in frames
        if isinstance(f, TTSAudioRawFrame)
    )
    sounds, gaps, _ = heard(audio)
    assert sounds == pytest.approx([500] * len(PHRASES), abs=15)
    assert gaps == pytest.approx(pauses_of(ANSWER)[:-1], abs=20)


@pytest.mark.parametrize("schedule", ["phrases", "needed"])
async def test_chinese_gets_no_spaces(schedule: Any) -> None:
    tts, context = ToneService(slowness=40), LLMContext()
    aggregator = CaesuraTextAggregator(language="zh")
    stages = [
        LLMTextProcessor(text_aggregator=aggregator),
        pace(tts, schedule=schedule),
    ]
    await run([*stages, LLMAssistantAggregator(context)], turn(CHINESE))
    assert len(tts.prompts) > 1 and " " not in "".join(tts.prompts)
    assert context.get_messages() == [{"role": "assistant", "content": CHINESE}]


@pytest.mark.parametrize("language", ["auto", "zh-TW"])
async def test_the_language_reaches_the_server_as_given(language: str) -> None:
    aggregator = CaesuraTextAggregator(language=language)
    with mock.patch("caesura._turn.AsyncStream", wraps=AsyncStream) as opened:
        await finish(aggregator, "Hello.")
    config = opened.call_args.args[1]
    assert (config.language, config.input) == (language, "chat")


async def test_transforms_on_either_side_still_apply() -> None:
    async def shout(text: str, _: str) -> str:
        return text.upper()

    async def respell(text: str, _: str) -> str:
        return text.replace("SAIL", "SALE")

    processor, tts, context = chunker(), ToneService(), LLMContext()
    processor.add_text_transformer(shout)
    tts.add_text_transformer(respell)
    await run([processor, pace(tts), LLMAssistantAggregator(context)], turn(BROKEN))
    assert tts.prompts == ["WE WILL SALE,", "AT FIRST LIGHT."]
    (message,) = context.get_messages()
    assert message == {"role": "assistant", "content": "WE WILL SAIL AT FIRST LIGHT."}


def test_bad_settings_are_refused() -> None:
    with pytest.raises(ValueError, match="schedule='sometimes'"):
        pace(ToneService(), schedule="sometimes")  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="break_tag"):
        pace(ToneService(), break_tag="[pause {ms}]")


async def test_the_comma_stays_out_of_the_transcript() -> None:
    tts = ToneService()
    frames = await run([chunker(), pace(tts)], turn(BROKEN) + [TTSSpeakFrame("Bye")])
    assert tts.prompts == ["We will sail,", "at first light.", "Bye"]
    transcript = [f.text for f in frames if isinstance(f, TTSTextFrame)]
    assert transcript == ["We will sail", "at first light.", "Bye"]
    assert heard(audio_of(frames))[1][0] == pytest.approx(700, abs=20)


async def test_the_context_keeps_the_text_and_the_voice_gets_no_markdown() -> None:
    tts, context = ToneService(), LLMContext()
    capped = CaesuraTextAggregator(model="punctuation", max_chars=16)
    stages = [LLMTextProcessor(text_aggregator=capped), pace(tts)]
    text = MARKDOWN + "Tell me very soon."
    await run([*stages, LLMAssistantAggregator(context)], turn(text))
    assert not set("*`😊") & set("".join(tts.prompts))
    assert "".join(tts.prompts).count(",") > text.count(",")
    (message,) = context.get_messages()
    assert isinstance(message, dict)
    assert str(message["content"]).split() == text.split()


@pytest.mark.parametrize("paced", [False, True])
async def test_inline_tags_reach_the_voice_and_the_rest_does_not(paced: bool) -> None:
    tts = ToneService()
    frames = turn(" ".join(TAGGED)) + turn(UNSPOKEN)
    await run([chunker(), pace(tts) if paced else tts], frames)
    assert [prompt.strip() for prompt in tts.prompts] == TAGGED + SPOKEN


async def test_with_no_server_only_speech_is_spoken(
    serve: Callable[..., Server],
) -> None:
    server = serve()
    aggregator = CaesuraTextAggregator(server.client())
    server.kill()
    assert await finish(aggregator, UNSPOKEN) == SPOKEN


@pytest.mark.parametrize("fault", [signal.SIGKILL, signal.SIGSTOP])
async def test_with_no_server_it_goes_on_at_sentence_ends(
    serve: Callable[..., Server], caplog: pytest.LogCaptureFixture, fault: int
) -> None:
    server = serve()
    aggregator = CaesuraTextAggregator(server.client(), timeout=1, model="punctuation")
    texts = await say(aggregator, ANSWER[:30])
    server.process.send_signal(fault)
    texts += await finish(aggregator, ANSWER[30:])
    assert texts == [*PHRASES[:2], " ".join(PHRASES[2:4]), PHRASES[4]]
    assert await finish(aggregator, "Well then, go on.") == ["Well then, go on."]
    assert len([r for r in caplog.records if r.name == "caesura"]) == 1

    server.kill()
    server.start()
    async with asyncio.timeout(30):
        while await finish(aggregator, ANSWER) != PHRASES:
            await asyncio.sleep(0.1)


async def test_text_that_the_server_refuses_is_still_spoken() -> None:
    aggregator = CaesuraTextAggregator(model="punctuation")
    texts = await finish(aggregator, 'Wait \ud83d <break time="soon"/> for me. Now.')
    assert texts == ["Wait \ufffd for me.", "Now."]


async def test_text_that_is_not_english_gets_one_warning(caplog: Any) -> None:
    aggregator = CaesuraTextAggregator()
    for _ in range(2):
        await finish(
            aggregator, "Los viajeros tendrán que pasar la noche en el pueblo."
        )
    assert caplog.text.count('looks like language "es"') == 1
