// The generated gRPC client, made to take partial requests and large responses.
import {
  type CallOptions,
  type ChannelCredentials,
  type Client,
  type ClientDuplexStream,
  type ClientOptions,
  type ClientUnaryCall,
  type Metadata,
  makeGenericClientConstructor,
  type ServiceError,
} from "@grpc/grpc-js";
import {
  type DeepPartial,
  ListModelsRequest,
  type ListModelsResponse,
  type MessageFns,
  PhraseRequest,
  type PhraseResponse,
  PhraseStreamRequest,
  type PhraseStreamResponse,
  ScoreParsesRequest,
  type ScoreParsesResponse,
} from "../gen/messages.js";
import { CaesuraServiceService, CaesuraServiceClient as Generated } from "../gen/service.js";

type Callback<Response> = (error: ServiceError | null, response: Response) => void;

export interface UnaryMethod<Request, Response> {
  (request: Request, callback: Callback<Response>): ClientUnaryCall;
  (request: Request, metadata: Metadata, callback: Callback<Response>): ClientUnaryCall;
  (request: Request, metadata: Metadata, options: CallOptions, callback: Callback<Response>): ClientUnaryCall;
}

export type PhraseStreamCall = ClientDuplexStream<DeepPartial<PhraseStreamRequest>, PhraseStreamResponse>;

/** The service with callbacks and Node streams. `Caesura` has promises and async iterables. */
export interface CaesuraServiceClient extends Client {
  phraseStream(options?: CallOptions): PhraseStreamCall;
  phraseStream(metadata: Metadata, options?: CallOptions): PhraseStreamCall;
  phrase: UnaryMethod<DeepPartial<PhraseRequest>, PhraseResponse>;
  scoreParses: UnaryMethod<DeepPartial<ScoreParsesRequest>, ScoreParsesResponse>;
  listModels: UnaryMethod<DeepPartial<ListModelsRequest>, ListModelsResponse>;
}

function fillingDefaults<Request, Method extends { requestSerialize(request: Request): Buffer }>(
  method: Method,
  message: MessageFns<Request>,
): Method {
  const requestSerialize = (request: DeepPartial<Request>) =>
    method.requestSerialize(message.create(request));
  return { ...method, requestSerialize };
}

const service: CaesuraServiceService = {
  phraseStream: fillingDefaults(CaesuraServiceService.phraseStream, PhraseStreamRequest),
  phrase: fillingDefaults(CaesuraServiceService.phrase, PhraseRequest),
  scoreParses: fillingDefaults(CaesuraServiceService.scoreParses, ScoreParsesRequest),
  listModels: fillingDefaults(CaesuraServiceService.listModels, ListModelsRequest),
};

class Stub extends makeGenericClientConstructor(service, Generated.serviceName) {
  constructor(address: string, credentials: ChannelCredentials, options?: ClientOptions) {
    // The server limits its responses, and gRPC's own 4 MiB is below that limit.
    super(address, credentials, { "grpc.max_receive_message_length": -1, ...options });
  }
}

export const CaesuraServiceClient = Stub as unknown as {
  new (address: string, credentials: ChannelCredentials, options?: ClientOptions): CaesuraServiceClient;
  service: CaesuraServiceService;
  serviceName: string;
};
