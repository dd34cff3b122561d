import { Metadata, type ServiceError, status } from "@grpc/grpc-js";

/** A stream with running text broke, and could not be resumed exactly. It has its cause's `code`. */
export class InterruptedError extends Error implements ServiceError {
  override readonly name = "InterruptedError";
  /** How much of the running text the responses so far cover, in the span unit. Send the rest again. */
  readonly answered: number;
  readonly code: status;
  readonly details: string;
  readonly metadata: Metadata;

  constructor(cause: ServiceError, answered: number) {
    super(`the text was answered up to offset ${answered}: ${cause.message}`, { cause });
    this.answered = answered;
    this.code = cause.code;
    this.details = cause.details;
    this.metadata = cause.metadata;
  }
}

export function serviceError(code: status, details: string): ServiceError {
  return Object.assign(new Error(`${code} ${status[code]}: ${details}`), {
    code,
    details,
    metadata: new Metadata(),
  });
}

export function isServiceError(error: unknown): error is ServiceError {
  return error instanceof Error && "details" in error && "code" in error && typeof error.code === "number";
}

/**
 * Says that the fault may lie with the connection and not with the request. A
 * proxy that loses its server resets the stream, which gRPC reports with the same
 * codes as a server's own failure.
 */
export function isInterruption({ code }: ServiceError): boolean {
  return [status.UNAVAILABLE, status.INTERNAL, status.CANCELLED, status.UNKNOWN].includes(code);
}
