"""The teacher: a pretrained encoder with an output for each thing that it is taught."""

from __future__ import annotations

import bisect
from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import AutoModel, AutoTokenizer

from sentences import Sentence

HIDDEN = 512
MAX_PIECES = 500
# Lets a lone vector learn as fast as the sum of a whole layer does.
INSIDE_GAIN = 10


@dataclass
class Shape:
    encoder: str
    layers: int
    # The embeddings and this many layers keep their pretrained weights.
    frozen_layers: int
    values: list[str]
    classes: dict[str, list[str]]
    speakers: list[str]


@dataclass
class Pieces:
    """A batch's pieces end to end, with no padding."""

    ids: Tensor
    positions: Tensor
    lengths: list[int]
    # For each word: its first piece, its last, and the piece after that.
    around: Tensor
    # In an unspaced script, the characters on both sides of each word's end.
    letters: Tensor


class Teacher(nn.Module):
    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.shape = shape
        self.tokenizer = AutoTokenizer.from_pretrained(shape.encoder)
        encoder = AutoModel.from_pretrained(
            shape.encoder, num_hidden_layers=shape.layers, add_pooling_layer=False
        )
        self.heads: int = encoder.config.num_attention_heads
        self.first_position: int = encoder.config.pad_token_id + 1
        self.embeddings = encoder.embeddings.requires_grad_(False)
        self.layers = encoder.encoder.layer
        self.layers[: shape.frozen_layers].requires_grad_(False)
        self.hidden = nn.Linear(3 * encoder.config.hidden_size, HIDDEN)
        # These tell apart the junctures that one piece spans.
        self.letters = nn.Linear(2 * encoder.config.hidden_size, HIDDEN, bias=False)
        self.inside_piece = nn.Parameter(torch.zeros(HIDDEN))
        self.values = nn.Linear(HIDDEN, len(shape.values))
        self.classes = nn.ModuleDict(
            {name: nn.Linear(HIDDEN, len(c)) for name, c in shape.classes.items()}
        )
        # How much likelier each speaker is to pause, in log-odds.
        self.speaker_bias = nn.Parameter(torch.zeros(len(shape.speakers)))
        # One pass over the data needs no dropout, which is slow on a CPU.
        self.eval()

    def learned(self) -> dict[str, Tensor]:
        return {n: p for n, p in self.named_parameters() if p.requires_grad}

    def cut_spaced(self, words: list[str]) -> tuple[list[int], list[list[int]]]:
        """Gives a sentence's pieces, and those around each word, counted from 0."""
        spaced = [" " + word for word in words]
        # Keeps the sentence within the encoder's 512 positions.
        half = min(MAX_PIECES // len(words), 12) // 2
        ids: list[int] = []
        around = []
        for pieces in self.tokenizer(spaced, add_special_tokens=False)["input_ids"]:
            if len(pieces) > 2 * half:
                pieces = pieces[:half] + pieces[-half:]
            first = len(ids)
            ids += pieces or [self.tokenizer.unk_token_id]
            around.append([first, len(ids) - 1, len(ids)])
        return ids, around

    def cut_unspaced(self, words: list[str]) -> tuple[list[int], list[list[int]]]:
        """Lets the encoder read the text as written, so a piece may span words."""
        cut = self.tokenizer(
            "".join(words), add_special_tokens=False, return_offsets_mapping=True
        )
        ids = cut["input_ids"][:MAX_PIECES]
        ends = [end for _, end in cut["offset_mapping"][:MAX_PIECES]]
        around, start = [], 0
        for word in words:
            end = start + len(word)
            around.append([bisect.bisect(ends, at) for at in (start, end - 1, end)])
            start = end
        return ids, around

    def cut(self, batch: list[Sentence]) -> Pieces:
        tokenizer = self.tokenizer
        ids: list[int] = []
        lengths, around, letters = [], [], []
        for sentence in batch:
            cut = self.cut_unspaced if sentence.unspaced else self.cut_spaced
            own, places = cut(sentence.words)
            around += [[len(ids) + 1 + at for at in place] for place in places]
            ids += [tokenizer.cls_token_id, *own, tokenizer.sep_token_id]
            lengths.append(len(own) + 2)
            for word, after in zip(sentence.words, [*sentence.words[1:], "。"]):
                pair = [word[-1], after[0]] if sentence.unspaced else ["<pad>"] * 2
                letters.append(tokenizer.convert_tokens_to_ids(pair))
        positions = torch.cat([torch.arange(n) for n in lengths]) + self.first_position
        tensor = torch.tensor
        return Pieces(tensor(ids), positions, lengths, tensor(around), tensor(letters))

    def forward(self, batch: list[Sentence]) -> tuple[Tensor, dict[str, Tensor]]:
        """Gives a row for each word of the batch: its values, and its classes."""
        pieces = self.cut(batch)
        states = self.embeddings(
            input_ids=pieces.ids[None],
            position_ids=pieces.positions[None],
            token_type_ids=torch.zeros_like(pieces.ids[None]),
        )[0]
        lengths = torch.tensor(pieces.lengths)
        real = torch.arange(max(pieces.lengths)) < lengths[:, None]
        padded = (lengths.cumsum(0) - lengths)[:, None] + torch.arange(real.shape[1])
        padded = padded * real
        unpadded = real.flatten().nonzero()[:, 0]

        def pad(rows: Tensor) -> Tensor:
            rows = rows.index_select(0, padded.flatten())
            return rows.view(*real.shape, self.heads, -1).transpose(1, 2)

        # Only attention sees padding, so the large products waste nothing on it.
        for layer in self.layers:
            own = layer.attention.self
            parts = [pad(f(states).float()) for f in (own.query, own.key, own.value)]
            # On a CPU, attention is many times slower in 16 bits.
            with torch.autocast("cpu", enabled=False):
                attended = functional.scaled_dot_product_attention(
                    *parts, attn_mask=real[:, None, None, :]
                )
            attended = attended.transpose(1, 2).reshape(real.numel(), -1)
            states = layer.attention.output(attended.index_select(0, unpadded), states)
            states = layer.output(layer.intermediate(states), states)
        junctures = states.index_select(0, pieces.around.flatten())
        hidden = self.hidden(junctures.view(len(pieces.around), -1))
        if any(sentence.unspaced for sentence in batch):
            spelled = pieces.letters != self.tokenizer.pad_token_id
            letters = self.embeddings.word_embeddings(pieces.letters)
            inside = pieces.around[:, 1] == pieces.around[:, 2]
            hidden = hidden + self.letters((letters * spelled[..., None]).flatten(1))
            hidden = hidden + INSIDE_GAIN * inside[:, None] * self.inside_piece
        hidden = functional.gelu(hidden)
        return self.values(hidden), {n: c(hidden) for n, c in self.classes.items()}
