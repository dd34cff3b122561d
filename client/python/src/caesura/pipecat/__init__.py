"""Caesura for pipecat. It needs the extra `pipecat`.

    from caesura.pipecat import CaesuraTextAggregator, pace

    chunker = LLMTextProcessor(text_aggregator=CaesuraTextAggregator())
    Pipeline([..., llm, chunker, pace(tts), transport.output(), ...])
"""

from caesura.pipecat._aggregator import CaesuraTextAggregator
from caesura.pipecat._service import pace

__all__ = ["CaesuraTextAggregator", "pace"]
