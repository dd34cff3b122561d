import caesura.v1.Caesura.Candidate;
import caesura.v1.Caesura.MajorPhrase;
import caesura.v1.Caesura.PhraseStreamRequest;
import caesura.v1.Caesura.PhraseStreamResponse;
import caesura.v1.Caesura.ScoreParsesRequest;
import caesura.v1.Caesura.ScoreParsesResponse;
import caesura.v1.Caesura.Sentence;
import caesura.v1.CaesuraServiceGrpc;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Streams sentences to a Caesura server, then asks it which of two parses was spoken. */
public final class Example {
  public static void main(String[] args) {
    String address = args.length > 0 ? args[0] : "127.0.0.1:50051";
    ManagedChannel connection =
        Grpc.newChannelBuilder(address, InsecureChannelCredentials.create())
            .maxInboundMessageSize(16 << 20)
            .build();
    try {
      Channel channel = withToken(connection, System.getenv("CAESURA_TOKEN"));
      phrase(channel, List.of("When it rains, Zoë stays in.", "", "If the ferry is late, we walk."));
      score(channel);
    } finally {
      connection.shutdownNow();
    }
  }

  private static Channel withToken(Channel channel, String token) {
    Metadata headers = new Metadata();
    if (token != null) {
      headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    }
    return ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  private static void phrase(Channel channel, List<String> texts) {
    CompletableFuture<Void> ended = new CompletableFuture<>();
    StreamObserver<PhraseStreamResponse> responses =
        new StreamObserver<>() {
          @Override
          public void onNext(PhraseStreamResponse response) {
            print(response);
          }

          @Override
          public void onError(Throwable error) {
            ended.completeExceptionally(error);
          }

          @Override
          public void onCompleted() {
            ended.complete(null);
          }
        };
    StreamObserver<PhraseStreamRequest> requests = CaesuraServiceGrpc.newStub(channel).phraseStream(responses);
    for (int i = 0; i < texts.size(); i++) {
      Sentence.Builder sentence = Sentence.newBuilder().setId(String.valueOf(i)).setText(texts.get(i));
      requests.onNext(PhraseStreamRequest.newBuilder().setSentence(sentence).build());
    }
    requests.onCompleted();
    ended.join();
  }

  private static void print(PhraseStreamResponse response) {
    // A bad sentence gets an error of its own, and the stream goes on.
    if (response.hasError()) {
      System.out.println(response.getError().getId() + ": bad " + response.getError().getField());
    }
    for (MajorPhrase phrase : response.getPhrasing().getMajorPhrasesList()) {
      System.out.println(response.getPhrasing().getId() + ": " + phrase.getText() + " (" + phrase.getPauseMs() + " ms)");
    }
  }

  private static void score(Channel channel) {
    ScoreParsesRequest request =
        ScoreParsesRequest.newBuilder()
            .addCandidates(Candidate.newBuilder().setParse("(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))"))
            .addCandidates(Candidate.newBuilder().setParse("(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))"))
            .addAllPausesMs(List.of(0.0, 0.0, 0.0, 300.0, 0.0, 0.0, 0.0))
            .build();
    ScoreParsesResponse ranking = CaesuraServiceGrpc.newBlockingStub(channel).scoreParses(request);
    System.out.println("best: " + ranking.getBest());
  }
}
