"""Uses caesura.v1 alone, as programs did before there was a client."""

import unittest

import grpc
from support import Server

from caesura.v1 import caesura_pb2 as pb
from caesura.v1.caesura_pb2_grpc import CaesuraServiceStub

# Characters of one to four bytes, and an emoji of several code points.
TEXT = "🎉 Zoë’s café in 𠮷田 is open, so 👩‍👩‍👧 we can go. Über 東京 we know little."
WORDS = "Zoë’s café in 𠮷田 is open, so we can go. Über 東京 we know little.".split()


class StubTest(unittest.TestCase):
    def setUp(self) -> None:
        server = Server([])
        self.addCleanup(server.kill)
        channel = grpc.insecure_channel(server.address)
        self.addCleanup(channel.close)
        self.stub = CaesuraServiceStub(channel)

    def assert_spans_index_text(self, phrasings: list[pb.Phrasing]) -> None:
        words = [word for phrasing in phrasings for word in phrasing.words]
        texts = [word.text for word in words]
        self.assertEqual("".join(texts), "".join(WORDS))
        self.assertEqual([TEXT[w.span.start : w.span.end] for w in words], texts)

    def test_spans_index_a_python_string(self) -> None:
        results = self.stub.Phrase(pb.PhraseRequest(text=TEXT)).results
        self.assertEqual(len(results), 2)
        self.assert_spans_index_text([result.phrasing for result in results])

    def test_live_spans_cover_all_the_input(self) -> None:
        requests = [pb.PhraseStreamRequest(text=character) for character in TEXT]
        requests.append(pb.PhraseStreamRequest(flush=pb.Flush(id="turn")))
        *answers, last = self.stub.PhraseStream(iter(requests))

        phrasings = [answer.phrasing for answer in answers]
        self.assert_spans_index_text(phrasings)
        self.assertEqual(last.flushed.id, "turn")
        spans = [phrasing.span for phrasing in phrasings] + [last.flushed.rest]
        self.assertEqual("".join(TEXT[s.start : s.end] for s in spans), TEXT)

    def test_the_best_parse_has_the_highest_score(self) -> None:
        request = pb.ScoreParsesRequest(
            candidates=[
                pb.Candidate(parse="(S (NP Zoë) (VP ran (PRT up) (NP the bill)))"),
                pb.Candidate(parse="(S (NP Zoë) (VP ran (PP up (NP the bill))))"),
            ],
            break_indices=[1, 1, 3, 1, 6],
        )
        ranking = self.stub.ScoreParses(request)
        scores = [candidate.score for candidate in ranking.candidates]
        self.assertEqual(len(scores), 2)
        self.assertEqual(scores[ranking.best], max(scores))
        self.assertEqual(ranking.candidates[0].junctures[0].word, "Zoë")

    def test_a_bad_configuration_names_its_field(self) -> None:
        with self.assertRaises(grpc.RpcError) as raised:
            self.stub.Phrase(pb.PhraseRequest(config=pb.Config(rate=-1), text=TEXT))
        self.assertEqual(raised.exception.code(), grpc.StatusCode.INVALID_ARGUMENT)
        self.assertIn("rate", raised.exception.details() or "")
