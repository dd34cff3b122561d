// The part of LiveKit Agents that the tokenizer stands on, so that packing need
// not install its 300 MB. The tests are compiled and run against the real one.
declare module "@livekit/agents" {
  export namespace tokenize {
    interface TokenData {
      segmentId: string;
      token: string;
    }

    abstract class SentenceTokenizer {
      abstract tokenize(text: string, language?: string): string[];
      abstract stream(): SentenceStream;
    }

    abstract class SentenceStream {
      protected input: AsyncIterable<string | symbol> & { closed: boolean; close(): void };
      protected queue: { closed: boolean; put(token: TokenData): void; close(): void };
      pushText(text: string): void;
      flush(): void;
      endInput(): void;
      close(): void;
      next(): Promise<IteratorResult<TokenData>>;
      [Symbol.asyncIterator](): SentenceStream;
    }

    namespace basic {
      const SentenceTokenizer: new () => tokenize.SentenceTokenizer;
    }
  }
}
