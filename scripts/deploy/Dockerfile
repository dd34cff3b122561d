# Build from the top of a clone:
#   docker build -f scripts/deploy/Dockerfile -t caesura .
FROM golang:1.26 AS build
ENV CGO_ENABLED=0 GOTOOLCHAIN=auto
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY client client
COPY cmd cmd
COPY engine engine
COPY gen/go gen/go
COPY server server
RUN go build -ldflags=-s -o caesura ./cmd/caesura

FROM debian:12-slim
# Speech in MP3, Opus, AAC and FLAC needs ffmpeg.
RUN apt-get update && apt-get install -y --no-install-recommends ffmpeg && rm -rf /var/lib/apt/lists/*
# For traces and synthesizers over TLS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /src/caesura /caesura
USER 65532:65532
ENV CAESURA_LISTEN=:50051 CAESURA_HTTP=:8080
EXPOSE 50051 8080
ENTRYPOINT ["/caesura"]
CMD ["serve"]
