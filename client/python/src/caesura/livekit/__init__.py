"""Caesura for LiveKit Agents. It needs the extra `livekit`.

    session = AgentSession(tts=PacedTTS(your_tts), tts_text_transforms=None, ...)

To cut the text and leave the audio alone:

    tts.StreamAdapter(tts=your_tts, sentence_tokenizer=SentenceTokenizer())
"""

from caesura.livekit._paced import PacedTTS
from caesura.livekit._tokenizer import SentenceTokenizer

__all__ = ["PacedTTS", "SentenceTokenizer"]
