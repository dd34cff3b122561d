//! Streams sentences to a Caesura server, then asks it which of two parses was spoken.

use std::{env, error::Error};

use tonic::{Request, transport::Channel};

use caesura::{
    Candidate, PhraseStreamRequest, ScoreParsesRequest, Sentence,
    caesura_service_client::CaesuraServiceClient, phrase_stream_request,
    phrase_stream_response::Response,
};

mod caesura {
    tonic::include_proto!("caesura.v1");
}

type Client = CaesuraServiceClient<Channel>;
type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let address = env::args().nth(1).unwrap_or("127.0.0.1:50051".into());
    let mut client = Client::connect(format!("http://{address}"))
        .await?
        .max_decoding_message_size(16 << 20);
    phrase(
        &mut client,
        &[
            "When it rains, Zoë stays in.",
            "",
            "If the ferry is late, we walk.",
        ],
    )
    .await?;
    score(&mut client).await
}

fn with_token<T>(message: T) -> Result<Request<T>> {
    let mut request = Request::new(message);
    if let Ok(token) = env::var("CAESURA_TOKEN") {
        request
            .metadata_mut()
            .insert("authorization", format!("Bearer {token}").parse()?);
    }
    Ok(request)
}

async fn phrase(client: &mut Client, texts: &'static [&str]) -> Result<()> {
    let requests = texts.iter().enumerate().map(|(i, text)| {
        let sentence = Sentence {
            id: i.to_string(),
            text: text.to_string(),
            ..Default::default()
        };
        PhraseStreamRequest {
            request: Some(phrase_stream_request::Request::Sentence(sentence)),
        }
    });
    let mut responses = client
        .phrase_stream(with_token(tokio_stream::iter(requests))?)
        .await?
        .into_inner();
    while let Some(message) = responses.message().await? {
        match message.response {
            Some(Response::Phrasing(phrasing)) => {
                for phrase in phrasing.major_phrases {
                    println!("{}: {} ({} ms)", phrasing.id, phrase.text, phrase.pause_ms);
                }
            }
            // A bad sentence gets an error of its own, and the stream goes on.
            Some(Response::Error(error)) => println!("{}: bad {}", error.id, error.field),
            _ => {}
        }
    }
    Ok(())
}

async fn score(client: &mut Client) -> Result<()> {
    let parses = [
        "(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))",
        "(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))",
    ];
    let request = ScoreParsesRequest {
        candidates: parses
            .map(|parse| Candidate {
                parse: parse.into(),
                ..Default::default()
            })
            .into(),
        pauses_ms: vec![0.0, 0.0, 0.0, 300.0, 0.0, 0.0, 0.0],
        ..Default::default()
    };
    let ranking = client
        .score_parses(with_token(request)?)
        .await?
        .into_inner();
    println!("best: {}", ranking.best());
    Ok(())
}
