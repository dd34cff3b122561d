export * from "./common.js";
export * from "./gen/service.js";
export { Caesura } from "./remote/caesura.js";
export type { ConnectionOptions } from "./remote/connection.js";
export { InterruptedError } from "./remote/errors.js";
// Takes the place of the generated client of the same name.
export { CaesuraServiceClient } from "./remote/stub.js";
