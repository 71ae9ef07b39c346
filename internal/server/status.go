package server

import (
	_ "embed"
	"net/http"
	"strings"
	"time"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/elastic"
	"github.com/spellrank/spellrank/internal/server/playground"
	"github.com/spellrank/spellrank/internal/server/solr"
	"github.com/spellrank/spellrank/internal/server/wire"
)

//go:embed openapi.json
var openAPI []byte

// status is the reply of /models.
type status struct {
	Version  string                `json:"version"`
	Models   []spellrank.ModelInfo `json:"models"`
	Rules    int                   `json:"rules"`
	LoadedAt time.Time             `json:"loaded_at"`
	// Failed names no cause, since that may quote a rule.
	Failed []string `json:"failed,omitempty"`
}

func (s *Server) status() status {
	snapshot := s.live.Acquire()
	defer snapshot.Release()
	return status{
		Version: s.config.Version, Models: snapshot.Corrector.Models(), Rules: snapshot.RuleCount,
		LoadedAt: snapshot.LoadedAt.UTC(), Failed: snapshot.Indexes.Failed,
	}
}

func (s *Server) answerModels(x *exchange) error { return wire.Append(x.out, s.status()) }

// answerHealth needs no check: a Server exists only once its models are loaded.
func answerHealth(x *exchange) error { return wire.Append(x.out, map[string]string{"status": "ok"}) }

func (s *Server) answerReady(x *exchange) error {
	if s.draining.Load() {
		return wire.Errorf(http.StatusServiceUnavailable, "shutting_down", "the server is shutting down")
	}
	return answerHealth(x)
}

func answerOpenAPI(x *exchange) error {
	x.out.Write(openAPI)
	return nil
}

// answerRoot gives a search client the version document that it checks, and anyone else the playground.
func (s *Server) answerRoot(x *exchange) error {
	x.header.Set("Vary", "Accept, User-Agent")
	header := x.request.Header
	if elastic.IsClient(header) || s.config.ElasticProduct && !strings.Contains(header.Get("Accept"), "html") {
		reply, err := elastic.Info(s.config.Version, s.config.ElasticProduct)
		x.reply(reply)
		return err
	}
	return answerAsset(x)
}

func answerAsset(x *exchange) error {
	content, contentType := playground.File(x.request.URL.Path)
	x.header.Set("Content-Security-Policy", playground.Policy)
	x.header.Set("X-Content-Type-Options", "nosniff")
	x.header.Set("Cache-Control", "no-cache")
	x.contentType = contentType
	x.out.Write(content)
	return nil
}

// answerUnknown refuses a path in the form that its sender most likely reads.
func answerUnknown(x *exchange) error {
	path := x.request.URL.Path
	err := wire.Errorf(http.StatusNotFound, "not_found", "there is no route %s %s; /openapi.json lists the routes",
		x.request.Method, path)
	switch {
	case strings.HasPrefix(path, "/solr/"):
		x.reply(solr.Refuse(err))
	case strings.Contains(path, "/_"):
		x.reply(elastic.NoHandler(x.request.Method, path))
	default:
		return err
	}
	return nil
}
