import { once } from "node:events";
import type { ClientDuplexStream } from "@grpc/grpc-js";
import type { SpeakRequest, SpeakResponse, SpeakStart } from "../gen/messages.js";
import { SpeechServiceService } from "../gen/service.js";
import { MAX_PIECE_LENGTH, slices } from "../requests.js";
import type { Connection } from "./connection.js";

type SpeakCall = ClientDuplexStream<SpeakRequest, SpeakResponse>;

/** Carries one call of Speak until `ended` is aborted, by either side. */
export function speak(
  connection: Connection,
  start: SpeakStart,
  requests: AsyncIterable<SpeakRequest>,
  ended: AbortController,
): AsyncIterable<SpeakResponse> {
  const { path, requestSerialize, responseDeserialize } = SpeechServiceService.speak;
  const stub = connection.route()();
  const call = stub.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, connection.metadata);
  // Cancelling emits an error even when nothing reads the call any more.
  call.on("error", () => {});
  ended.signal.addEventListener("abort", () => call.cancel());
  call.write({ start });
  send(call, requests, ended.signal).catch((error) => ended.abort(error));
  return call;
}

async function send(
  call: SpeakCall,
  requests: AsyncIterable<SpeakRequest>,
  signal: AbortSignal,
): Promise<void> {
  for await (const request of requests) {
    if (signal.aborted) return;
    for (const [slice] of slices(request.text ?? "", MAX_PIECE_LENGTH)) {
      if (!call.write({ ...request, text: request.text && slice })) await once(call, "drain", { signal });
    }
  }
  call.end();
}
