// Checks the installed CaesuraServiceClient against a server. Run scripts/check/typescript.sh.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { promisify } from "node:util";
import {
  CaesuraServiceClient,
  Config,
  PhraseRequest,
  PhraseResponse,
  type PhraseStreamRequest,
  type PhraseStreamResponse,
  type Phrasing,
  ScoreParsesRequest,
  type ScoreParsesResponse,
  type Span,
  SpanUnit,
} from "@caesura-tts/client";
import { type ClientDuplexStream, credentials, status } from "@grpc/grpc-js";

// Characters of one to four bytes, and an emoji of several code points.
const text = "🎉 Zoë’s café in 𐐔𐐯 is open, so 👩‍👩‍👧 we can go. Über Ἰθάκη we know little.";
const words = "Zoë’s café in 𐐔𐐯 is open, so we can go. Über Ἰθάκη we know little.".split(" ");
const config = Config.create({ spanUnit: SpanUnit.SPAN_UNIT_UTF16 });

const address = process.env.CAESURA_TEST_ADDRESS;
assert(address, "CAESURA_TEST_ADDRESS is not set");
const client = new CaesuraServiceClient(address, credentials.createInsecure());
after(() => client.close());

const phrase = promisify<PhraseRequest, PhraseResponse>(client.phrase.bind(client));
const score = promisify<ScoreParsesRequest, ScoreParsesResponse>(client.scoreParses.bind(client));

function slice(span: Span | undefined): string {
  return span ? text.slice(span.start, span.end) : "";
}

function assertSpansIndexText(phrasings: (Phrasing | undefined)[]): void {
  const found = phrasings.flatMap((phrasing) => phrasing?.words ?? []);
  assert.deepEqual(
    found.map((word) => word.text),
    words,
  );
  assert.deepEqual(
    found.map((word) => slice(word.span)),
    words,
  );
}

test("spans index a JavaScript string", async () => {
  const { results } = await phrase(PhraseRequest.create({ config, text }));
  assert.equal(results.length, 2);
  assertSpansIndexText(results.map((result) => result.phrasing));
});

test("live spans cover all the input", async () => {
  const stream: ClientDuplexStream<PhraseStreamRequest, PhraseStreamResponse> = client.phraseStream();
  stream.write({ config });
  for (const character of text) {
    stream.write({ text: character });
  }
  stream.end({ flush: { id: "turn" } });
  const answers: PhraseStreamResponse[] = await stream.toArray();

  assertSpansIndexText(answers.map((answer) => answer.phrasing));
  assert.equal(answers.at(-1)?.flushed?.id, "turn");
  const spans = answers.map((answer) => answer.phrasing?.span ?? answer.flushed?.rest);
  assert.equal(spans.map(slice).join(""), text);
});

test("the best parse has the highest score", async () => {
  const { best, candidates } = await score(
    ScoreParsesRequest.create({
      candidates: [
        { parse: "(S (NP Zoë) (VP ran (PRT up) (NP the bill)))" },
        { parse: "(S (NP Zoë) (VP ran (PP up (NP the bill))))" },
      ],
      breakIndices: [1, 1, 3, 1, 6],
    }),
  );
  const scores = candidates.map((candidate) => candidate.score ?? Number.NaN);
  assert.equal(scores.length, 2);
  assert.equal(best, scores.indexOf(Math.max(...scores)));
  assert.equal(candidates[0].junctures[0].word, "Zoë");
});

test("a bad configuration names its field", async () => {
  await assert.rejects(phrase(PhraseRequest.create({ config: { rate: -1 }, text })), {
    code: status.INVALID_ARGUMENT,
    details: /rate/,
  });
});

test("requests may be plain objects", async () => {
  const { results } = await new Promise<PhraseResponse>((resolve, reject) => {
    client.phrase({ text }, (error, response) => (error ? reject(error) : resolve(response)));
  });
  assert.equal(results.length, 2);

  const stream = client.phraseStream();
  stream.write({ config: { rate: 0.9 } });
  stream.write({ sentence: { text: "Hello." } });
  stream.end({ flush: {} });
  const [answer, acknowledgement]: PhraseStreamResponse[] = await stream.toArray();
  assert.equal(answer.phrasing?.text, "Hello.");
  assert.equal(acknowledgement.flushed?.id, "");
});

test("a response may be larger than gRPC's 4 MiB", async () => {
  const sentences = [{ id: "x".repeat(3 << 20), text: `${"la".repeat(50)} `.repeat(5000) }];
  const response = await phrase(PhraseRequest.create({ config: { model: "punctuation" }, sentences }));
  assert.ok(PhraseResponse.encode(response).finish().length > 4 << 20);
});
