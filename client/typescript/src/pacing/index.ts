export { type Chunk, chunkOf } from "./chunk.js";
export { Pacer } from "./pacer.js";
export { toPcm16, type VoiceAudio } from "./samples.js";
