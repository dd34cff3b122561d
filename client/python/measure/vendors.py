"""A local stand-in for Cartesia, ElevenLabs and Deepgram, written from their API
documents. Its voice says each word as a tone. The tests use it too."""

from __future__ import annotations

import asyncio
import base64
import contextlib
import json
import re
from collections.abc import AsyncIterator, Awaitable, Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from aiohttp import WSMsgType, web

Message = dict[str, Any]

_TOKEN = re.compile(r'<break time="([\d.]+)(m?)s" ?/>|[\u3040-\u9fff]\W*|\S+')
_GAP_SECONDS = 0.04
_PACKET_SECONDS = 0.1


class Word(NamedTuple):
    text: str
    offset: int
    start: float
    end: float


@dataclass
class Utterance:
    """A context of a WebSocket, or one HTTP request."""

    texts: list[str] = field(default_factory=list)
    cancelled: bool = False
    seconds: float = 0
    unspoken: str = ""
    task: asyncio.Task[None] | None = None

    def then(self, step: Callable[[], Awaitable[None]]) -> None:
        """Runs a step after those before it."""

        async def run(before: asyncio.Task[None] | None) -> None:
            if before:
                await before
            with contextlib.suppress(ConnectionError):
                await step()

        self.task = asyncio.create_task(run(self.task))

    def cancel(self) -> None:
        self.cancelled = True
        if self.task:
            self.task.cancel()


@dataclass
class Vendors:
    word_seconds: float = 0.1
    padding_seconds: float = 0.1  # at each end of each generation
    delay_seconds: float = 0  # before each generation's first audio
    speed: float = float("inf")  # as a multiple of real time
    url: str = ""
    sockets: int = 0
    http_requests: int = 0
    utterances: list[Utterance] = field(default_factory=list)

    @property
    def texts(self) -> list[str]:
        return [text for u in self.utterances for text in u.texts if text.strip()]

    @contextlib.asynccontextmanager
    async def serving(self) -> AsyncIterator[Vendors]:
        app = web.Application()
        voice = "/v1/text-to-speech/{voice}"
        app.router.add_get("/tts/websocket", self._cartesia)
        app.router.add_get(f"{voice}/multi-stream-input", self._elevenlabs)
        app.router.add_post(f"{voice}/stream/with-timestamps", self._elevenlabs_http)
        app.router.add_get("/v1/speak", self._deepgram)
        runner = web.AppRunner(app, shutdown_timeout=0.1)
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{runner.addresses[0][1]}"
        try:
            yield self
        finally:
            await runner.cleanup()

    @property
    def socket_url(self) -> str:
        return self.url.replace("http", "ws", 1)

    def begin(self) -> Utterance:
        self.utterances.append(Utterance())
        return self.utterances[-1]

    def say(self, text: str, rate: int, breaks: bool) -> tuple[bytes, list[Word]]:
        """Without `breaks`, a break tag is read out like any other words."""
        words, at = [], self.padding_seconds
        for token in (_TOKEN if breaks else re.compile(r"\S+")).finditer(text):
            if token.lastindex:
                at += float(token[1]) / (1000 if token[2] else 1)
            else:
                words.append(Word(token[0], token.start(), at, at + self.word_seconds))
                at += self.word_seconds + _GAP_SECONDS
        samples = np.zeros(round((at + self.padding_seconds) * rate), "<i2")
        times = np.arange(round(self.word_seconds * rate)) / rate
        tone = 4000 * np.sin(2 * np.pi * 400 * times)
        for word in words:
            samples[round(word.start * rate) :][: len(tone)] = tone
        return samples.tobytes(), words

    async def packets(self, audio: bytes, rate: int) -> AsyncIterator[bytes]:
        await asyncio.sleep(self.delay_seconds)
        size = 2 * round(_PACKET_SECONDS * rate)
        for start in range(0, len(audio), size):
            yield audio[start : start + size]
            await asyncio.sleep(_PACKET_SECONDS / self.speed)

    async def _accept(self, request: web.Request) -> web.WebSocketResponse:
        self.sockets += 1
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        return socket

    async def _cartesia(self, request: web.Request) -> web.WebSocketResponse:
        """A context's texts are one transcript, and its word times count on."""
        socket = await self._accept(request)
        contexts: dict[str, Utterance] = {}

        async def answer(message: Message, context: Utterance) -> None:
            async def send(kind: str, **fields: Any) -> None:
                head = {"context_id": message["context_id"], "done": kind == "done"}
                await socket.send_json({"type": kind, **head, **fields})

            rate = message["output_format"]["sample_rate"]
            context.unspoken += message["transcript"]
            buffering = message.get("max_buffer_delay_ms", 3000) and message["continue"]
            if context.unspoken.strip() and not buffering:
                audio, words = self.say(context.unspoken, rate, breaks=True)
                times = {
                    "words": [word.text for word in words],
                    "start": [context.seconds + word.start for word in words],
                    "end": [context.seconds + word.end for word in words],
                }
                context.unspoken = ""
                context.seconds += len(audio) / 2 / rate
                async for packet in self.packets(audio, rate):
                    await send("chunk", data=base64.b64encode(packet).decode())
                    if times and message.get("add_timestamps"):
                        await send("timestamps", word_timestamps=times)
                    times = {}
            if not message["continue"]:
                await send("done")

        async for message in _messages(socket):
            name = message["context_id"]
            context = contexts[name] = contexts.get(name) or self.begin()
            if message.get("cancel"):
                context.cancel()
            else:
                context.texts.append(message["transcript"])
                context.then(partial(answer, message, context))
        return socket

    async def _elevenlabs(self, request: web.Request) -> web.WebSocketResponse:
        """Letters are timed from the start of the message that holds them."""
        socket = await self._accept(request)
        contexts: dict[str, Utterance] = {}
        rate = int(request.query["output_format"].removeprefix("pcm_"))
        breaks = request.query.get("enable_ssml_parsing") == "true"
        at_once = request.query.get("auto_mode") == "true"

        async def answer(message: Message, context: Utterance) -> None:
            head = {"contextId": message["context_id"]}
            context.unspoken += message.get("text", "")
            due = at_once or message.get("flush") or len(context.unspoken) >= 120
            if due and context.unspoken.strip():
                text, context.unspoken = context.unspoken.strip() + " ", ""
                audio, words = self.say(text, rate, breaks)
                starts, ends = _letter_times(text, words, len(audio) / 2 / rate)
                alignment = {
                    "chars": list(text),
                    "charStartTimesMs": [round(1000 * start) for start in starts],
                    "charDurationsMs": [
                        round(1000 * (e - s)) for s, e in zip(starts, ends)
                    ],
                }
                await asyncio.sleep(self.delay_seconds)
                timed = {"alignment": alignment, "normalizedAlignment": alignment}
                sound = {"audio": base64.b64encode(audio).decode()}
                await socket.send_json({**head, **sound, **timed})
            if message.get("close_context"):
                await socket.send_json({**head, "isFinal": True})

        async for message in _messages(socket):
            if message.get("close_socket"):
                break
            if name := message.get("context_id"):
                context = contexts[name] = contexts.get(name) or self.begin()
                context.texts.append(message.get("text", ""))
                context.then(partial(answer, message, context))
        await socket.close()
        return socket

    async def _elevenlabs_http(self, request: web.Request) -> web.Response:
        self.http_requests += 1
        text = (await request.json())["text"]
        self.begin().texts.append(text)
        rate = int(request.query["output_format"].removeprefix("pcm_"))
        audio, words = self.say(text, rate, breaks=True)
        starts, ends = _letter_times(text, words, len(audio) / 2 / rate)
        alignment = {
            "characters": list(text),
            "character_start_times_seconds": starts,
            "character_end_times_seconds": ends,
        }
        # Lines must be short, since a client reads one at a time.
        lines: list[Message] = [
            {"audio_base64": base64.b64encode(packet).decode()}
            async for packet in self.packets(audio, rate)
        ]
        lines[0]["alignment"] = alignment
        return web.Response(text="".join(json.dumps(line) + "\n" for line in lines))

    async def _deepgram(self, request: web.Request) -> web.WebSocketResponse:
        """It has no contexts, word times or break tags."""
        socket = await self._accept(request)
        rate = int(request.query["sample_rate"])
        context = None

        async def speak(text: str) -> None:
            async for packet in self.packets(self.say(text, rate, False)[0], rate):
                await socket.send_bytes(packet)

        async for message in _messages(socket):
            if message["type"] == "Speak":
                if context is None or context.cancelled or context.texts[-1] == "":
                    context = self.begin()
                context.texts.append(message["text"])
                context.then(partial(speak, message["text"]))
            elif message["type"] == "Flush" and context:
                context.texts.append("")
                context.then(partial(socket.send_json, {"type": "Flushed"}))
            elif message["type"] == "Clear" and context:
                context.cancel()
                await socket.send_json({"type": "Cleared"})
        return socket


async def _messages(socket: web.WebSocketResponse) -> AsyncIterator[Message]:
    async for message in socket:
        if message.type == WSMsgType.TEXT:
            yield json.loads(message.data)


def _letter_times(
    text: str, words: list[Word], seconds: float
) -> tuple[list[float], list[float]]:
    """A letter lasts until the next one starts, and the last until the audio ends."""
    offsets = [o for w in words for o in (w.offset, w.offset + len(w.text))]
    times = [time for word in words for time in (word.start, word.end)]
    starts = np.interp(range(len(text)), offsets or [0], times or [0]).tolist()
    return starts, [*starts[1:], seconds]
