/** Waits for a promise, but throws when the signal is aborted, and gives nothing after a timeout above 0. */
export function waitFor<Value>(promise: Promise<Value>, signal?: AbortSignal): Promise<Value>;
export function waitFor<Value>(
  promise: Promise<Value>,
  signal: AbortSignal,
  timeoutMs: number,
): Promise<Value | undefined>;
export async function waitFor<Value>(promise: Promise<Value>, signal?: AbortSignal, timeoutMs = 0) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let abort = () => {};
  try {
    return await new Promise<Value | undefined>((resolve, reject) => {
      promise.then(resolve, reject);
      signal?.throwIfAborted();
      abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      if (timeoutMs > 0) timer = setTimeout(() => resolve(undefined), timeoutMs);
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}
