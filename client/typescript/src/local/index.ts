export * from "../common.js";
export { type LoadOptions, LocalCaesura } from "./caesura.js";
export { EngineError } from "./error.js";
