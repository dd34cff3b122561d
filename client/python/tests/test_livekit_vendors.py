"""The README's lines with LiveKit's vendor plug-ins. No vendor is called."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

import aiohttp
import pytest
from livekit.agents import tts
from livekit.plugins import cartesia, elevenlabs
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
    RATE,
    TAGGED,
    UNSPOKEN,
    heard,
    onsets,
)
from test_livekit import loudspeaker_of, speak, start, tokens_of
from vendors import Vendors

from caesura.livekit import PacedTTS, SentenceTokenizer

Voice = tts.TTS[Any]


@pytest.fixture(params=["cartesia", "elevenlabs"])
async def voice(
    request: pytest.FixtureRequest, vendors: Vendors
) -> AsyncIterator[Voice]:
    async with aiohttp.ClientSession() as session:
        common: dict[str, Any] = {"api_key": "none", "http_session": session}
        made: Voice
        if request.param == "cartesia":
            made = cartesia.TTS(base_url=vendors.url, sample_rate=RATE, **common)
        else:
            address = f"{vendors.url}/v1"
            made = elevenlabs.TTS(base_url=address, encoding="pcm_16000", **common)
        async with made:
            yield made


def paced(voice: Voice, schedule: Any = None, **options: Any) -> PacedTTS:
    tokenizer = SentenceTokenizer(model="punctuation", **options)
    return PacedTTS(voice, sentence_tokenizer=tokenizer, schedule=schedule)


@pytest.mark.parametrize("schedule", ["phrases", "needed"])
async def test_it_stays_on_the_socket_and_times_every_word(
    vendors: Vendors, voice: Voice, schedule: str
) -> None:
    text = f"{LONG} {ANSWER}"
    audio, transcript = await speak(paced(voice, schedule, max_chars=LONG_CAP), text)
    assert (vendors.sockets, vendors.http_requests) == (1, 0)
    assert vendors.texts[0] == "If the last ferry leaves the harbour, "
    assert "".join(transcript) == text
    assert [word.strip() for word in transcript] == text.split()
    starts = [word.start_time for word in transcript]
    assert starts == pytest.approx(onsets(audio), abs=0.02)


@pytest.mark.parametrize("text", [MARKDOWN, UNSPOKEN, LIST, " ".join(TAGGED)], ids=len)
async def test_the_history_is_the_models_own_words(
    vendors: Vendors, voice: Voice, text: str
) -> None:
    options = {"tts_text_transforms": None, "use_tts_aligned_transcript": True}
    session = await start(paced(voice), **options)
    await session.say(tokens_of(text))
    await session.aclose()
    assert [message.text_content for message in session.history.messages()] == [text]
    assert not any(mark in "".join(vendors.texts) for mark in ("**", "`", "😊", "]("))


@pytest.mark.parametrize("text", [BROKEN, LATE_BREAK], ids=["inside", "late"])
async def test_a_break_is_heard(vendors: Vendors, voice: Voice, text: str) -> None:
    audio, transcript = await speak(paced(voice), text)
    sounds, gaps, _ = heard(audio)
    assert len(sounds) == 6 and gaps[2] == pytest.approx(700, abs=20)
    assert "".join(transcript) == text


async def test_chinese_gets_no_spaces(vendors: Vendors, voice: Voice) -> None:
    _, transcript = await speak(paced(voice, language="zh"), CHINESE)
    assert "".join(transcript) == CHINESE
    # The vendor's plug-in ends each message with a space.
    assert "".join(text.removesuffix(" ") for text in vendors.texts) == CHINESE


async def test_whole_sentences_once_playback_is_ahead(
    vendors: Vendors, voice: Voice
) -> None:
    vendors.word_seconds = 4
    await speak(paced(voice), ANSWER)
    texts = [text.strip() for text in vendors.texts]
    assert texts == [*PHRASES[:2], " ".join(PHRASES[2:4]), PHRASES[4]]


async def test_an_interruption_drops_what_was_held(
    vendors: Vendors, voice: Voice
) -> None:
    async def cut_off() -> AsyncIterator[str]:
        yield "Listen to this, your secret number is, as you "
        await asyncio.Event().wait()

    vendors.word_seconds = 9
    session = await start(paced(voice), tts_text_transforms=None)
    loudspeaker = loudspeaker_of(session)
    session.say(cut_off())
    await loudspeaker.sounded.wait()
    await session.interrupt()
    loudspeaker.audio = b""
    await session.say("Go ahead.")
    await session.aclose()
    assert vendors.texts == ["Listen to this, ", "Go ahead. "]
    assert len(onsets(loudspeaker.audio)) == 2


async def test_the_tokenizer_alone_keeps_one_context(vendors: Vendors) -> None:
    tokenizer = SentenceTokenizer(model="punctuation", max_chars=LONG_CAP)
    async with aiohttp.ClientSession() as session, cartesia.TTS(
        api_key="none", base_url=vendors.url, http_session=session, tokenizer=tokenizer
    ) as voice:
        _, transcript = await speak(voice, LONG)
    (context,) = vendors.utterances
    assert context.texts[0] == "If the last ferry leaves the harbour "
    assert "".join(context.texts).split() == "".join(transcript).split() == LONG.split()
