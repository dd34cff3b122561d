import { setTimeout } from "node:timers/promises";
import { type ChannelOptions, connectivityState, credentials, Metadata, status } from "@grpc/grpc-js";
import { isInterruption, isServiceError } from "./errors.js";
import { CaesuraServiceClient } from "./stub.js";

const USUAL_RETRY_MS = 30_000;
const FIRST_CALL_RETRY_MS = 2000;
const FIRST_DELAY_MS = 20;
const LONGEST_DELAY_MS = 1000;
const DOUBTFUL_RETRIES = 3;

const CHANNEL_DEFAULTS: ChannelOptions = {
  "grpc.service_config": JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
  "grpc.initial_reconnect_backoff_ms": FIRST_DELAY_MS,
  "grpc.max_reconnect_backoff_ms": LONGEST_DELAY_MS,
  // Pings notice a server that vanished without closing its connections.
  "grpc.keepalive_time_ms": 10_000,
  "grpc.keepalive_timeout_ms": 10_000,
};

export interface ConnectionOptions {
  /** A bearer token. It travels in the clear without `tls`. */
  token?: string;
  /** `true` trusts Node's authorities. In PEM, `ca` replaces them, and `cert` and `key` are for mutual TLS. */
  tls?: boolean | { ca?: Buffer; cert?: Buffer; key?: Buffer };
  /**
   * How long a call goes on trying while no server answers. Zero turns retries off. The default is
   * 30 seconds, or 2 for a client that has never reached a server.
   */
  retryMs?: number;
  /** Passed to gRPC. */
  channelOptions?: ChannelOptions;
}

/** The channels to a client's replicas, and what it has learned of them. */
export class Connection {
  readonly metadata = new Metadata();
  /** A server has answered, so the address is no mistake. */
  reached = false;
  readonly #stubs: CaesuraServiceClient[];
  #retryMs?: number;
  #calls = 0;

  constructor(target: string, { token, tls, retryMs, channelOptions }: ConnectionOptions) {
    const { ca, key, cert } = typeof tls === "object" ? tls : {};
    const security = tls ? credentials.createSsl(ca, key, cert) : credentials.createInsecure();
    if (token) this.metadata.set("authorization", `Bearer ${token}`);
    // gRPC has lists of its own, but only of IP addresses.
    const addresses = /^(ipv[46]|unix):/.test(target)
      ? [target]
      : target.split(",").map((part) => part.trim());
    if (addresses.includes("")) throw new TypeError(`server "${target}": an address is empty`);
    const options = { ...CHANNEL_DEFAULTS, ...channelOptions };
    this.#stubs = addresses.map((address) => new CaesuraServiceClient(address, security, options));
    this.#retryMs = retryMs;
  }

  get retryMs(): number {
    return this.#retryMs ?? (this.reached ? USUAL_RETRY_MS : FIRST_CALL_RETRY_MS);
  }

  /** Gives the replica for each attempt of one call. Both rotate over those not known to be down. */
  route(): () => CaesuraServiceClient {
    let attempt = this.#calls++;
    return () => {
      const working = this.#stubs.filter(
        (stub) => stub.getChannel().getConnectivityState(false) !== connectivityState.TRANSIENT_FAILURE,
      );
      const stubs = working.length ? working : this.#stubs;
      return stubs[attempt++ % stubs.length];
    };
  }

  close(): void {
    this.#retryMs = 0;
    for (const stub of this.#stubs) stub.close();
  }
}

/** Paces the attempts of one call, from its last progress. */
export class Retries {
  readonly #connection: Connection;
  #since?: number;
  #delayMs = 0;
  #doubtful = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Returns when it is time to try again, or else throws. */
  async wait(failure: unknown, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    this.#since ??= performance.now();
    const late = performance.now() - this.#since + this.#delayMs >= this.#connection.retryMs;
    if (late || !this.#curable(failure)) throw failure;
    await setTimeout((this.#delayMs * (1 + Math.random())) / 2, undefined, { signal }).catch(() => {});
    signal?.throwIfAborted();
    if (!this.#connection.retryMs) throw failure; // The client was closed meanwhile.
    this.#delayMs = Math.min(Math.max(2 * this.#delayMs, FIRST_DELAY_MS), LONGEST_DELAY_MS);
  }

  #curable(failure: unknown): boolean {
    if (!isServiceError(failure)) return false;
    return (
      failure.code === status.UNAVAILABLE || (isInterruption(failure) && ++this.#doubtful <= DOUBTFUL_RETRIES)
    );
  }
}
