# The server alone, as one static program with the starter model inside.
#   docker build -t spellrank .
#   docker run -p 8080:8080 -v "$PWD/data:/data:ro" spellrank --model /data/shop.spellrank
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=""
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X github.com/spellrank/spellrank.version=${VERSION}" -o /out/serve ./serve

FROM scratch
COPY --from=build /out/serve /serve
COPY LICENSE NOTICE NOTICE-SCOWL /
USER 65532:65532
ENV SPELLRANK_ADDR=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["/serve"]
