"""pipecat's own vendor classes, each given the address of a local mock."""

import asyncio
import json
import sys
from collections.abc import AsyncIterator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any
from unittest import mock

import aiohttp
import grpc
from pipecat.services.cartesia.tts import CartesiaTTSService
from pipecat.services.deepgram.tts import DeepgramTTSService
from pipecat.services.elevenlabs.tts import (
    ElevenLabsHttpTTSService,
    ElevenLabsTTSService,
)
from pipecat.services.tts_service import TTSService
from support import RATE
from vendors import Vendors
from websockets.asyncio.client import connect

STREAMING = ["cartesia", "elevenlabs", "deepgram", "sagemaker", "nvidia"]


@asynccontextmanager
async def voice(name: str, vendors: Vendors, **more: Any) -> AsyncIterator[TTSService]:
    more = {"sample_rate": RATE, "stop_frame_timeout_s": 30, **more}
    if name == "nvidia":
        with riva_server(vendors) as address:
            yield nvidia(address, more)
        return
    if name == "sagemaker":
        yield sagemaker(vendors, more)
        return
    async with aiohttp.ClientSession() as session:
        kinds: dict[str, tuple[Any, dict[str, Any]]] = {
            "cartesia": (
                CartesiaTTSService,
                {"url": f"{vendors.socket_url}/tts/websocket"},
            ),
            "elevenlabs": (ElevenLabsTTSService, {"url": vendors.socket_url}),
            "deepgram": (DeepgramTTSService, {"base_url": vendors.socket_url}),
            "elevenlabs-http": (
                ElevenLabsHttpTTSService,
                {"base_url": vendors.url, "aiohttp_session": session},
            ),
        }
        kind, place = kinds[name]
        settings = kind.Settings(voice="tone", language=more.pop("language", "en"))
        yield kind(api_key="none", settings=settings, **place, **more)


def nvidia(address: str, more: dict[str, Any]) -> TTSService:
    from pipecat.services.nvidia.tts import NvidiaTTSService, NvidiaTTSSynthesisMode

    settings = NvidiaTTSService.Settings(synthesis_mode=NvidiaTTSSynthesisMode.STITCHED)
    return NvidiaTTSService(server=address, use_ssl=False, settings=settings, **more)


@contextmanager
def riva_server(vendors: Vendors) -> Iterator[str]:
    from riva.client.proto import riva_tts_pb2 as messages
    from riva.client.proto import riva_tts_pb2_grpc as stubs

    class Synthesis(stubs.RivaSpeechSynthesisServicer):  # type: ignore[misc]
        def GetRivaSynthesisConfig(self, request: Any, call: Any) -> Any:
            return messages.RivaSynthesisConfigResponse()

        def SynthesizeOnline(self, requests: Any, call: Any) -> Iterator[Any]:
            utterance = vendors.begin()
            for request in requests:
                utterance.texts.append(request.text + " ")  # Each is whole words.
                audio, _ = vendors.say(request.text, request.sample_rate_hz, False)
                yield messages.SynthesizeSpeechResponse(audio=audio)

    server = grpc.server(ThreadPoolExecutor(2))
    stubs.add_RivaSpeechSynthesisServicer_to_server(Synthesis(), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(0)


@dataclass
class PayloadPart:
    value: SimpleNamespace


class Tunnel:
    """Stands in for AWS's client, which carries Deepgram's WebSocket messages."""

    url = ""

    def __init__(self, model_invocation_path: str, model_query_string: str, **_: str):
        self._url = f"{self.url}/{model_invocation_path}?{model_query_string}"
        self.is_active = False

    async def start_session(self) -> None:
        self._socket = await connect(self._url, proxy=None)
        self.is_active = True

    async def send_json(self, message: dict[str, str]) -> None:
        await self._socket.send(json.dumps(message))

    async def receive_response(self) -> PayloadPart:
        return PayloadPart(
            SimpleNamespace(bytes_=await self._socket.recv(decode=False))
        )

    async def close_session(self) -> None:
        self.is_active = False
        await asyncio.shield(self._socket.close())


def sagemaker(vendors: Vendors, more: dict[str, Any]) -> TTSService:
    Tunnel.url = vendors.socket_url
    aws = mock.Mock(
        SageMakerBidiClient=Tunnel, ResponseStreamEventPayloadPart=PayloadPart
    )
    sys.modules["aws_sdk_sagemaker_runtime_http2.models"] = aws
    sys.modules["pipecat.services.aws.sagemaker.bidi_client"] = aws
    from pipecat.services.deepgram.sagemaker.tts import DeepgramSageMakerTTSService

    return DeepgramSageMakerTTSService(endpoint_name="mock", region="none", **more)
