import { LocalCaesura } from "@caesura-tts/client/local";

self.onmessage = async ({ data }) => postMessage(await (await LocalCaesura.load()).phrase(data));
