"""The README's lines with pipecat's vendor classes. No vendor is called."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pytest
from pipecat.frames.frames import (
    EndFrame,
    Frame,
    InterruptionFrame,
    LLMFullResponseEndFrame,
    LLMFullResponseStartFrame,
    TTSAudioRawFrame,
    TTSSpeakFrame,
    TTSTextFrame,
)
from pipecat.pipeline.pipeline import Pipeline
from pipecat.pipeline.worker import PipelineWorker
from pipecat.processors.aggregators.llm_context import LLMContext
from pipecat.processors.aggregators.llm_response_universal import (
    LLMAssistantAggregator,
)
from pipecat.processors.aggregators.llm_text_processor import LLMTextProcessor
from pipecat.processors.frame_processor import FrameDirection, FrameProcessor
from pipecat.services.tts_service import TTSService
from pipecat.workers.runner import WorkerRunner
from pipecat_voices import STREAMING, voice
from support import (
    ANSWER,
    BROKEN,
    CHINESE,
    LATE_BREAK,
    LIST,
    LONG,
    LONG_CAP,
    MARKDOWN,
    PHRASES,
    TAGGED,
    UNSPOKEN,
    heard,
    onsets,
)
from test_pipecat import audio_of, turn
from vendors import Vendors

from caesura.pipecat import CaesuraTextAggregator, pace

ALL = [*STREAMING, "elevenlabs-http"]


@dataclass
class Until(Frame):
    """Among the frames to send, waits for the voice to pass on one of a kind."""

    kind: type[Frame]


class Listener(FrameProcessor):
    def __init__(self) -> None:
        super().__init__()
        self.frames: list[Frame] = []

    async def process_frame(self, frame: Frame, direction: FrameDirection) -> None:
        await super().process_frame(frame, direction)
        self.frames.append(frame)
        await self.push_frame(frame, direction)


@dataclass
class Reply:
    frames: Sequence[Frame]
    context: str

    @property
    def audio(self) -> bytes:
        return audio_of(self.frames)

    @property
    def transcript(self) -> list[TTSTextFrame]:
        return [f for f in self.frames if isinstance(f, TTSTextFrame) and f.text]


async def reply(tts: TTSService, frames: list[Frame], **options: Any) -> Reply:
    aggregator = CaesuraTextAggregator(model="punctuation", **options)
    context, listener = LLMContext(), Listener()
    stages = [LLMTextProcessor(text_aggregator=aggregator), tts, listener]
    pipeline = Pipeline([*stages, LLMAssistantAggregator(context)])
    worker = PipelineWorker(pipeline, cancel_on_idle_timeout=False, enable_rtvi=False)
    runner = WorkerRunner(handle_sigint=False)
    await runner.add_workers(worker)
    async with asyncio.timeout(60), asyncio.TaskGroup() as tasks:
        tasks.create_task(runner.run())
        for frame in [*frames, EndFrame()]:
            if isinstance(frame, Until):
                while not any(isinstance(f, frame.kind) for f in listener.frames):
                    await asyncio.sleep(0.005)
            else:
                await worker.queue_frame(frame)
    messages: Any = context.get_messages()
    return Reply(listener.frames, "|".join(message["content"] for message in messages))


@pytest.mark.parametrize("name", STREAMING)
@pytest.mark.parametrize("paced", [True, False])
async def test_a_streaming_voice_gets_the_text_whole_and_keeps_its_audio(
    vendors: Vendors, name: str, paced: bool
) -> None:
    async with voice(name, vendors) as tts:
        said = await reply(pace(tts) if paced else tts, turn(LONG), max_chars=LONG_CAP)
    assert vendors.texts[0] == "If the last ferry leaves the harbour "
    assert "".join(vendors.texts).strip() == said.context == LONG
    assert (len(vendors.utterances), vendors.http_requests) == (1, 0)
    assert said.audio == b"".join(
        vendors.say(t, 16000, False)[0] for t in vendors.texts
    )


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(
    "text",
    [LONG, MARKDOWN, UNSPOKEN + "😊", LIST, " ".join(TAGGED), "Ready?\n\n[laughs]"],
    ids=len,
)
async def test_the_context_is_the_models_own_words(
    vendors: Vendors, name: str, text: str
) -> None:
    async with voice(name, vendors) as tts:
        said = await reply(pace(tts), turn(text), max_chars=LONG_CAP)
    assert said.context.split() == text.split()
    assert not any(mark in "".join(vendors.texts) for mark in ("**", "`", "😊", "]("))
    transcript = " ".join(frame.text for frame in said.transcript)
    assert transcript.count(",") == text.count(",")


@pytest.mark.parametrize("name", ["cartesia", "elevenlabs", "elevenlabs-http"])
async def test_word_times_match_the_audio(vendors: Vendors, name: str) -> None:
    async with voice(name, vendors) as tts:
        said = await reply(pace(tts), turn(f"{LONG} {ANSWER}"), max_chars=LONG_CAP)
    assert [frame.text for frame in said.transcript] == f"{LONG} {ANSWER}".split()
    times = [(frame.pts or 0) / 1e9 for frame in said.transcript]
    sounds = onsets(said.audio)
    expected = [sound - sounds[0] for sound in sounds]
    assert [time - times[0] for time in times] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize("text", [BROKEN, LATE_BREAK], ids=["inside", "late"])
async def test_a_break_is_heard(vendors: Vendors, name: str, text: str) -> None:
    vendors.padding_seconds, vendors.word_seconds = 0, 0.4
    async with voice(name, vendors) as tts:
        said = await reply(pace(tts), turn(text))
    sounds, gaps, _ = heard(said.audio)
    assert len(sounds) == 6  # No tag was read out.
    # Silence is shortened by however long the voice kept the listener waiting.
    assert max(gaps) == gaps[2] and 300 < gaps[2] < 780
    assert said.context.split() == text.split()
    for edge in (LLMFullResponseStartFrame, LLMFullResponseEndFrame):
        assert sum(isinstance(frame, edge) for frame in said.frames) == 1


@pytest.mark.parametrize(
    "name, settings, tag",
    [
        ("cartesia", {}, '<break time="700ms"/>'),
        ("cartesia", None, '<break time="0.7s"/>'),
        (
            "elevenlabs",
            {"break_tag": '<break time="{seconds}s" />'},
            '<break time="0.7s" />',
        ),
    ],
)
async def test_a_break_tag_has_the_vendors_form(
    vendors: Vendors, name: str, settings: dict[str, Any] | None, tag: str
) -> None:
    more = {"enable_ssml_parsing": True} if name == "elevenlabs" else {}
    async with voice(name, vendors, **more) as tts:
        said = await reply(
            tts if settings is None else pace(tts, **settings), turn(BROKEN)
        )
    assert "".join(vendors.texts).strip() == f"We will sail {tag} at first light."
    assert len(vendors.utterances) == 1
    assert said.context == BROKEN
    assert " ".join(f.text for f in said.transcript) == "We will sail at first light."


async def test_the_users_pauses_become_tags(vendors: Vendors) -> None:
    async with voice("cartesia", vendors) as tts:
        await reply(pace(tts), turn("We sail. You stay."), pauses={"sentence_ms": 900})
    assert vendors.texts[0] == 'We sail. <break time="900ms"/> '


async def test_our_comma_is_left_out_beside_a_real_one(vendors: Vendors) -> None:
    text = 'Sail, we sail, sail <break time="10ms"/> at dawn.'
    async with voice("elevenlabs-http", vendors) as tts:
        said = await reply(pace(tts), turn(text), min_chunk_words=5)
    assert vendors.texts == ["Sail, we sail, sail,", "at dawn."]
    assert " ".join(f.text for f in said.transcript) == "Sail, we sail, sail at dawn."
    assert said.context == text


async def test_list_items_do_not_run_on(vendors: Vendors) -> None:
    async with voice("cartesia", vendors) as tts:
        await reply(pace(tts), turn(LIST))
    items = "shoes and warm socks, a thick coat, your own map"
    assert "".join(vendors.texts) == f"Pack these: {items} "


async def test_spaces_outlast_a_transform(vendors: Vendors) -> None:
    async def strip(text: str, _: str) -> str:
        return text.strip()

    async with voice("cartesia", vendors, text_transforms=[("*", strip)]) as tts:
        await reply(pace(tts), turn(LONG), max_chars=LONG_CAP)
    assert "".join(vendors.texts) == LONG + " "


# Nvidia's stitched mode drops an utterance's last audio when the next one starts.
@pytest.mark.parametrize("name", [name for name in ALL if name != "nvidia"])
async def test_other_speech_keeps_its_place(vendors: Vendors, name: str) -> None:
    frames = [*turn(ANSWER), TTSSpeakFrame("One moment."), *turn(LONG)]
    async with voice(name, vendors) as tts:
        said = await reply(pace(tts), frames)
    assert said.context == f"{ANSWER}|One moment.|{LONG}"
    assert len(onsets(said.audio)) == len(f"{ANSWER} One moment. {LONG}".split())


@pytest.mark.parametrize("name", ["cartesia", "sagemaker"])
async def test_chinese_gets_no_spaces(vendors: Vendors, name: str) -> None:
    more = {"language": "zh"} if name == "cartesia" else {}
    async with voice(name, vendors, **more) as tts:
        said = await reply(pace(tts, schedule="phrases"), turn(CHINESE), language="zh")
    assert len(vendors.texts) > 1 and said.context == CHINESE
    if name == "cartesia":  # pipecat itself adds a space for Deepgram.
        assert "".join(vendors.texts) == CHINESE


async def test_a_streaming_voice_gets_whole_sentences_once_ahead(
    vendors: Vendors,
) -> None:
    vendors.word_seconds = 2
    async with voice("cartesia", vendors) as tts:
        await reply(pace(tts), turn(ANSWER))
    assert vendors.texts[0] == PHRASES[0] + " "
    assert " ".join(PHRASES[2:4]) + " " in vendors.texts


@pytest.mark.parametrize("name", STREAMING)
@pytest.mark.parametrize("start", ["Listen to this, ", 'Listen <break time="9s"/> '])
async def test_an_interruption_drops_what_was_held(
    vendors: Vendors, name: str, start: str
) -> None:
    """The rest waits for its sentence's end, or for the pause to pass."""
    vendors.word_seconds = 9
    cut_off = turn(start + "your secret number is, as you")[:-1]
    async with voice(name, vendors) as tts:
        cut_off += [Until(TTSAudioRawFrame), InterruptionFrame()]
        said = await reply(
            pace(tts), [*cut_off, Until(InterruptionFrame), *turn("Go ahead.")]
        )
    assert said.context.endswith("|Go ahead.") or said.context == "Go ahead."
    assert "".join(vendors.utterances[-1].texts).strip() == "Go ahead."
    assert "as you" not in "".join(vendors.texts) + said.context
    interruption = [type(frame) for frame in said.frames].index(InterruptionFrame)
    assert len(onsets(audio_of(said.frames[interruption:]))) == 2
