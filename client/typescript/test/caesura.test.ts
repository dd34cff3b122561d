// What only the client of a server does.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { Caesura } from "@caesura-tts/client";
import { status } from "@grpc/grpc-js";
import { all, setting } from "./support.js";

const caesura = new Caesura(setting("ADDRESS"));
after(() => caesura.close());

test("lists models, and checks a request to score", async () => {
  assert.ok((await caesura.listModels()).some(({ name }) => name === "default"));
  // @ts-expect-error A candidate is an object.
  await assert.rejects(caesura.scoreParses({ candidates: ["(S a)"] }), /candidates\[0\]: expected an object/);
});

test("sends a token over TLS", async (t) => {
  const connect = (token?: string) => {
    const client = new Caesura(setting("TLS_ADDRESS"), {
      token,
      tls: { ca: readFileSync(setting("CA")) },
      channelOptions: { "grpc.ssl_target_name_override": "localhost" },
    });
    t.after(() => client.close());
    return client;
  };
  await assert.rejects(connect().listModels(), { code: status.UNAUTHENTICATED });
  const [chunk] = await all(connect(setting("TOKEN")).phraseLive("Hello."));
  assert.equal(chunk.text, "Hello.");
});
