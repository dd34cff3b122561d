// Streams sentences to a Caesura server, then asks it which of two parses was spoken.

#include <grpcpp/grpcpp.h>

#include <cstdlib>
#include <iostream>
#include <string>
#include <thread>
#include <vector>

#include "caesura/v1/caesura.grpc.pb.h"

namespace {

namespace v1 = caesura::v1;

void AddToken(grpc::ClientContext& context) {
  if (const char* token = std::getenv("CAESURA_TOKEN")) {
    context.AddMetadata("authorization", std::string("Bearer ") + token);
  }
}

grpc::Status Phrase(v1::CaesuraService::Stub& stub, const std::vector<std::string>& texts) {
  grpc::ClientContext context;
  AddToken(context);
  auto stream = stub.PhraseStream(&context);
  // The server stops reading while its answers go unread, so the two go on side by side.
  std::thread sender([&] {
    for (size_t i = 0; i < texts.size(); ++i) {
      v1::PhraseStreamRequest request;
      request.mutable_sentence()->set_id(std::to_string(i));
      request.mutable_sentence()->set_text(texts[i]);
      if (!stream->Write(request)) return;  // Finish says why.
    }
    stream->WritesDone();
  });
  for (v1::PhraseStreamResponse response; stream->Read(&response);) {
    // A bad sentence gets an error of its own, and the stream goes on.
    if (response.has_error()) {
      std::cout << response.error().id() << ": bad " << response.error().field() << "\n";
    }
    for (const v1::MajorPhrase& phrase : response.phrasing().major_phrases()) {
      std::cout << response.phrasing().id() << ": " << phrase.text() << " (" << phrase.pause_ms() << " ms)\n";
    }
  }
  sender.join();
  return stream->Finish();
}

grpc::Status Score(v1::CaesuraService::Stub& stub) {
  v1::ScoreParsesRequest request;
  request.add_candidates()->set_parse("(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))");
  request.add_candidates()->set_parse("(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))");
  for (double pause : {0, 0, 0, 300, 0, 0, 0}) request.add_pauses_ms(pause);

  grpc::ClientContext context;
  AddToken(context);
  v1::ScoreParsesResponse ranking;
  grpc::Status status = stub.ScoreParses(&context, request, &ranking);
  if (status.ok()) std::cout << "best: " << ranking.best() << "\n";
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  grpc::ChannelArguments settings;
  settings.SetMaxReceiveMessageSize(16 << 20);
  const char* address = argc > 1 ? argv[1] : "127.0.0.1:50051";
  auto stub = v1::CaesuraService::NewStub(grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), settings));

  grpc::Status status = Phrase(*stub, {"When it rains, Zoë stays in.", "", "If the ferry is late, we walk."});
  if (status.ok()) status = Score(*stub);
  if (!status.ok()) std::cerr << status.error_message() << "\n";
  return status.ok() ? EXIT_SUCCESS : EXIT_FAILURE;
}
