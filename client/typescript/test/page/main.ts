import { LocalCaesura } from "@caesura-tts/client/local";
import { chunkOf, Pacer } from "@caesura-tts/client/pacing";

const startWorker = () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
const library = { LocalCaesura, chunkOf, Pacer, startWorker };
Object.assign(globalThis, { library });

export type Library = typeof library;
