"""Turns plain Python arguments into the messages of caesura.v1."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from caesura.v1 import caesura_pb2 as pb

Format = Literal["marks", "ssml", "commas"]
Input = Literal["auto", "chat", "markdown", "html", "subtitles", "literal"]

_PENN_BRACKETS = re.compile(r"\s*\(\s*(\(|[A-Z][A-Z0-9$=-]*[\s(]).*\)\s*", re.DOTALL)


class Pauses(TypedDict, total=False):
    """The fields of Pauses in caesura.proto."""

    phrase_ms: int
    sentence_ms: int
    paragraph_ms: int
    heading_ms: int
    scene_ms: int


class Options(TypedDict, total=False):
    """The fields of Config and Live in caesura.proto, which describes each."""

    config: pb.Config  # a whole message, which the other options override
    language: str
    model: str
    rate: float
    pauses: Pauses | pb.Pauses
    max_chars: int
    n_best: int
    seed: int
    syllable_threshold: int
    input: Input
    skip: str  # such as "code,actions,-notes"
    plain_text: bool
    lines: bool
    whole_sentences: bool
    format: Format
    ssml_vendor: str
    ssml_vendor_model: str
    ssml_voice: str
    ssml_fit: bool
    accents: bool
    acknowledge_text: bool
    lookahead_words: int
    min_chunk_words: int
    first_chunk_words: int
    idle_flush_ms: int
    join_below_words: int


class SpeakOptions(Options, total=False):
    """Those, and the fields of SpeakStart."""

    voice: str
    voice_model: str  # SpeakStart.model, since `model` is the phrasing model
    speaker: str
    speed: float
    schedule: Literal["phrases", "needed"]
    sample_rate: int
    last_pause: bool
    extra_json: str


class ScoreOptions(TypedDict, total=False):
    """The fields of ScoreParsesRequest. Give one of the first four."""

    break_indices: Iterable[int]
    tobi_indices: Iterable[int]
    pauses_ms: Iterable[float]
    word_times: Iterable[pb.WordTime | Mapping[str, Any]]
    language: str
    model: str
    correlation: bool
    no_comma_prior: bool


def make_config(options: Options) -> pb.Config:
    fields: dict[str, Any] = {k: v for k, v in options.items() if v is not None}
    config = pb.Config()
    config.CopyFrom(fields.pop("config", pb.Config()))
    if "format" in fields:
        fields["format"] = _format(fields["format"])
    for name, value in fields.items():
        message = config.live if name in pb.Live.DESCRIPTOR.fields_by_name else config
        if name not in message.DESCRIPTOR.fields_by_name:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"no option {name!r}: the options are {known}")
        try:
            if name == "pauses":
                config.MergeFrom(pb.Config(pauses=value))
            else:
                setattr(message, name, value)
        except (TypeError, ValueError, AttributeError) as error:
            raise TypeError(f"{name}={value!r}: {error}") from None
    return config


def make_start(options: SpeakOptions) -> pb.SpeakStart:
    fields: Any = dict(options)
    names = SpeakOptions.__annotations__.keys() - Options.__annotations__.keys()
    own = {name.removeprefix("voice_"): fields.pop(name, None) for name in names}
    return pb.SpeakStart(config=make_config(fields), **own)


def _format(name: str) -> int:
    try:
        return pb.Format.Value(f"FORMAT_{name}".upper())
    except ValueError:
        raise ValueError(f"format={name!r}: use marks, ssml or commas") from None


def make_sentence(sentence: str | pb.Sentence) -> pb.Sentence:
    return pb.Sentence(text=sentence) if isinstance(sentence, str) else sentence


def make_candidate(candidate: str | pb.Candidate) -> pb.Candidate:
    if not isinstance(candidate, str):
        return candidate
    if _PENN_BRACKETS.fullmatch(candidate):
        return pb.Candidate(parse=candidate)
    return pb.Candidate(text=candidate)


def refuse_string(name: str, items: object) -> None:
    """A string would pass for a list of its characters."""
    if isinstance(items, str):
        raise TypeError(f"{name} must be a list, not one string")
