// Speaks standard input with kokoro-js, a phrase at a time, and writes a WAV file.
//
// Usage: node kokoro.js speech.wav < story.txt
import { LocalCaesura } from "@caesura-tts/client/local";
import { chunkOf, Pacer } from "@caesura-tts/client/pacing";
import { RawAudio } from "@huggingface/transformers";
import { KokoroTTS } from "kokoro-js";

const SAMPLE_RATE = 24000;

const kokoro = await KokoroTTS.from_pretrained("onnx-community/Kokoro-82M-v1.0-ONNX", { dtype: "fp32" });
const caesura = await LocalCaesura.load();
const pacer = new Pacer(SAMPLE_RATE);

const played = [];
for await (const phrasing of caesura.phraseLive(process.stdin.setEncoding("utf8"))) {
  const { prompt, pauseMs } = chunkOf(phrasing);
  const { audio } = prompt
    ? await kokoro.generate(prompt, { voice: "af_heart" })
    : { audio: new Float32Array() };
  played.push(pacer.finish(audio, pauseMs)); // A player would start on this at once.
  console.log(`${prompt} [${pauseMs} ms]`);
}

const samples = new Float32Array(await new Blob(played).arrayBuffer());
await new RawAudio(samples, SAMPLE_RATE).save(process.argv[2] ?? "speech.wav");
