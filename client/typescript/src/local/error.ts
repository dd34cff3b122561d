/** A refusal or failure of the engine, with the gRPC `code` and the `details` that a server would give. */
export class EngineError extends Error {
  override readonly name = "EngineError";
  readonly code: number;
  readonly details: string;

  constructor(code: number, details: string) {
    super(details);
    this.code = code;
    this.details = details;
  }
}
