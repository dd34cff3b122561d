import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { type TestContext, test } from "node:test";
import { promisify } from "node:util";
import {
  Caesura,
  CaesuraServiceService,
  Config,
  InterruptedError,
  PhraseStreamRequest,
  PhraseStreamResponse,
} from "@caesura-tts/client";
import {
  Server,
  ServerCredentials,
  type ServerDuplexStream,
  type ServiceError,
  status,
  type UntypedServiceImplementation,
} from "@grpc/grpc-js";
import { all, fixtures, openSource, setting } from "./support.js";

type Call = ServerDuplexStream<PhraseStreamRequest, PhraseStreamResponse>;

async function serve(t: TestContext, methods: UntypedServiceImplementation): Promise<Caesura> {
  const server = new Server();
  server.addService(CaesuraServiceService, methods);
  const port = await promisify(server.bindAsync.bind(server))(
    "127.0.0.1:0",
    ServerCredentials.createInsecure(),
  );
  const client = new Caesura(`127.0.0.1:${port}`, { retryMs: 30_000 });
  t.after(() => {
    client.close();
    server.forceShutdown();
  });
  return client;
}

const requestsJson = (requests: PhraseStreamRequest[]) => requests.map((r) => PhraseStreamRequest.toJSON(r));

for (const { name, config, sends, servers, reads, error } of fixtures("resume")) {
  test(name, async (t) => {
    const calls: { resumes: boolean; gets: PhraseStreamRequest[] }[] = [];
    const client = await serve(t, {
      phraseStream(call: Call) {
        const { answers, ends } = servers[calls.length] ?? { answers: [], ends: "FAILED_PRECONDITION" };
        const gets: PhraseStreamRequest[] = [];
        calls.push({ resumes: call.metadata.get("caesura-resumes").length > 0, gets });
        call.on("data", (request) => gets.push(request));
        call.on("end", () => {
          for (const answer of answers) call.write(PhraseStreamResponse.fromJSON(answer));
          if (ends === "OK") call.end();
          else call.emit("error", { code: status[ends], details: "as scripted" });
        });
      },
    });

    const got = [];
    let failure: ServiceError | undefined;
    try {
      const input = sends.map(PhraseStreamRequest.fromJSON);
      for await (const response of client.phraseStream(input, Config.fromJSON(config))) got.push(response);
    } catch (thrown) {
      failure = thrown as ServiceError;
    }

    assert.deepEqual(got, reads.map(PhraseStreamResponse.fromJSON));
    assert.equal(failure && status[failure.code], error?.code);
    assert.equal(failure instanceof InterruptedError ? failure.answered : undefined, error?.answered);
    assert.equal(calls.length, servers.length);
    for (const [
      i,
      {
        resumes,
        gets: [first, ...rest],
      },
    ] of calls.entries()) {
      assert.ok(resumes);
      assert.deepEqual(
        { ...first.config, openTags: first.config?.openTags ?? "" },
        Config.fromJSON({ ...config, openTags: servers[i].openTags }),
      );
      assert.deepEqual(requestsJson(rest), requestsJson(servers[i].gets.map(PhraseStreamRequest.fromJSON)));
    }
  });
}

async function startServer(t: TestContext) {
  const flags = ["--listen", "127.0.0.1:0", "--drain-notice", "1ms", "--exit-with-stdin"];
  const server = spawn(setting("BINARY"), ["serve", ...flags]);
  t.after(() => server.kill("SIGKILL"));
  for await (const line of createInterface(server.stdout)) {
    const address = /^grpc listening on (.*)/.exec(line)?.[1];
    if (address) return { server, address };
  }
  throw new Error("the server did not start");
}

for (const signal of ["SIGTERM", "SIGKILL"] as const) {
  test(`a word that is half sent at a ${signal} comes whole from another replica`, async (t) => {
    const { server, address } = await startServer(t);
    const client = new Caesura(`${address}, ${setting("ADDRESS")}`);
    t.after(() => client.close());
    const source = openSource("When it rains, we all take the internationa");
    const chunks = client.phraseLive(source, { model: "punctuation" });
    assert.equal((await chunks.next()).value.text, "When it rains,");
    const rest = all(chunks);
    server.kill(signal);
    await once(server, "exit");
    source.end("l train.");
    assert.deepEqual(
      (await rest).map(({ text, span }) => [text, span?.end]),
      [["we all take the international train.", 51]],
    );
  });
}

test("a unary call is tried again", async (t) => {
  let calls = 0;
  const client = await serve(t, {
    listModels: (_: unknown, answer: (error: object | null, response: object) => void) =>
      answer(++calls < 3 ? { code: status.UNAVAILABLE } : null, { models: [] }),
  });
  assert.deepEqual(await client.listModels(), []);
  assert.equal(calls, 3);
});

test("says how far the text got when no server is left", async (t) => {
  const { server, address } = await startServer(t);
  const client = new Caesura(address, { retryMs: 0 });
  t.after(() => client.close());
  const chunks = client.phraseLive(openSource("When it räins, we all take the "), { model: "punctuation" });
  await chunks.next();
  server.kill("SIGKILL");
  await assert.rejects(chunks.next(), { name: "InterruptedError", code: status.UNAVAILABLE, answered: 14 });
});

test("text past the limit of a replay is interrupted, not cut short", async (t) => {
  const client = await serve(t, {
    phraseStream: (call: Call) =>
      call.resume().on("end", () => call.emit("error", { code: status.UNAVAILABLE })),
  });
  await assert.rejects(all(client.phraseLive(["a ".repeat(4 << 20)])), {
    answered: 0,
    message: /too much text/,
  });
});
