export { type Chunk, chunkOf } from "./chunk.js";
export { Pacer } from "./pacer.js";
export { type Audio, toPcm16 } from "./samples.js";
