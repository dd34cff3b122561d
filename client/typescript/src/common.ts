// What the package exports both with gRPC and without.
export * from "./gen/messages.js";
export type { CallOptions, Phraser } from "./phraser.js";
export type { StreamInput } from "./requests.js";
