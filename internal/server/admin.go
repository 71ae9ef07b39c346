package server

import (
	"cmp"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"net/http"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/feedback"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

var errUnauthorized = wire.Errorf(http.StatusUnauthorized, "unauthorized",
	"this route needs the header Authorization: Bearer TOKEN, with the server's token")

func (s *Server) authorizeAdmin(r *http.Request) error {
	if s.config.AdminToken == "" {
		return wire.Errorf(http.StatusForbidden, "disabled", "this route is off; start the server with --admin-token")
	}
	if !bears(r, s.config.AdminToken) {
		return errUnauthorized
	}
	return nil
}

func (s *Server) authorizeFeedback(r *http.Request) error {
	if s.config.Feedback == nil {
		return wire.Errorf(http.StatusForbidden, "disabled",
			"this route is off; start the server with --feedback FILE and --feedback-token")
	}
	if !bears(r, s.config.FeedbackToken) && !bears(r, s.config.AdminToken) {
		return errUnauthorized
	}
	return nil
}

// bears compares digests, so that the time taken tells nothing of the token, not even its length.
func bears(r *http.Request, token string) bool {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	got, want := sha256.Sum256([]byte(strings.TrimSpace(given))), sha256.Sum256([]byte(token))
	return token != "" && strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// Reload reads the models and rules again, and logs the outcome. What has a fault keeps serving as it was.
func (s *Server) Reload() error { return s.reload("") }

// reload reads one model's files, or with no name all.
func (s *Server) reload(model string) error {
	var err error
	s.change(func() {
		if model == "" {
			err = s.live.Reload()
		} else {
			err = s.live.ReloadModel(model)
		}
	})
	if errors.Is(err, spellrank.ErrUnknownModel) {
		return err
	}
	if err == nil {
		s.metrics.reloads.WithLabelValues("ok").Inc()
		status := s.status()
		s.config.Logger.Info("reloaded", "models", status.Models, "rules", status.Rules)
		return nil
	}
	s.metrics.reloads.WithLabelValues("refused").Inc()
	if faults, partial := errors.AsType[live.Faults](err); partial {
		s.logFaults()
		s.config.Logger.Error("reload refused for some models, and done for the others", "failed", faults.Names())
		return wire.Errorf(http.StatusUnprocessableEntity, "reload_refused",
			"the other models were reloaded, but not %s: %v", strings.Join(faults.Names(), ", "), err)
	}
	s.config.Logger.Error("reload refused; the old models and rules keep serving", "error", err)
	return wire.Errorf(http.StatusUnprocessableEntity, "reload_refused", "the old models and rules keep serving: %v", err)
}

func (s *Server) logFaults() {
	snapshot := s.live.Acquire()
	defer snapshot.Release()
	for _, name := range snapshot.Faults.Names() {
		s.config.Logger.Error("a model is not served as its files stand", "model", name, "error", snapshot.Faults[name])
	}
}

// modelParam gives the model that an admin request is about. One that is given blank, as by an unset variable,
// must not reach all models.
func modelParam(r *http.Request) (string, error) {
	params, err := wire.ParseParams(r.URL.RawQuery)
	if params.Has("model") && params.Get("model") == "" {
		return "", wire.Invalid("model is empty; leave it out to mean all models")
	}
	return params.Get("model"), err
}

func (s *Server) answerReload(x *exchange) error {
	model, err := modelParam(x.request)
	if err != nil {
		return err
	}
	if err := s.reload(model); err != nil {
		return err
	}
	return s.answerModels(x)
}

func (s *Server) answerRules(x *exchange) error {
	model, err := modelParam(x.request)
	if err != nil {
		return err
	}
	if x.request.Method != http.MethodGet {
		return s.changeRules(x, model)
	}
	snapshot := s.live.Acquire()
	defer snapshot.Release()
	set, err := snapshot.RulesOf(model)
	if err != nil {
		return err
	}
	return wire.Append(x.out, map[string][]rules.Rule{"rules": append([]rules.Rule{}, set.Rules()...)})
}

func (s *Server) changeRules(x *exchange, model string) error {
	change := struct {
		rules.Change
		Model string `json:"model"`
	}{}
	if err := decodeJSON(x.body, &change); err != nil {
		return err
	}
	model = cmp.Or(change.Model, model)
	if change.Add == nil && change.Remove == nil {
		return wire.Invalid(
			`the body needs "add" or "remove", each a list of {"kind", "text"} or {"kind": "rewrite", "text", "to"}`)
	}
	var outcome rules.Outcome
	var err error
	s.change(func() { outcome, err = s.live.ChangeRules(model, change.Change) })
	if _, invalid := errors.AsType[*rules.Error](err); invalid {
		return wire.Errorf(http.StatusUnprocessableEntity, "invalid_rule", "nothing was changed: %v", err)
	}
	if errors.Is(err, spellrank.ErrUnknownModel) {
		return err
	}
	if errors.Is(err, live.ErrNoRulesFile) {
		return wire.Errorf(http.StatusForbidden, "disabled", "%v", err)
	}
	if err != nil {
		return wire.Errorf(http.StatusInternalServerError, "internal", "the change is not being served: %v", err)
	}
	s.config.Logger.Info("rules changed", "model", model, "added", outcome.Added, "removed", outcome.Removed,
		"rules", outcome.Set.Len())
	s.logFaults()
	return wire.Append(x.out,
		map[string]int{"added": outcome.Added, "removed": outcome.Removed, "rules": outcome.Set.Len()})
}

func (s *Server) answerFeedback(x *exchange) error {
	var event feedback.Event
	if err := decodeJSON(x.body, &event); err != nil {
		return err
	}
	event.Visit = cmp.Or(event.Visit, wire.Visit(wire.VisitOf(x.request)))
	if event.Model == "" {
		var err error
		if event.Model, err = modelOfFeedback(x, event.Query); err != nil {
			return err
		}
	}
	if err := s.config.Feedback.Append(event); err != nil {
		return err
	}
	return wire.Append(x.out, map[string]string{"status": "recorded"})
}

// modelOfFeedback finds the model of an event that names none in its body, so that it never counts for other tenants.
func modelOfFeedback(x *exchange, query string) (string, error) {
	if named := x.request.URL.Query().Get("model"); named != "" {
		return named, nil
	}
	switch models := x.session.Corrector.Models(); {
	case len(models) == 1:
		return models[0].Name, nil
	case x.session.Indexes.NoDefault:
		return "", wire.Invalid("model is needed, since this server has several tenants; give the one that answered")
	}
	result, err := x.session.Corrector.Rank(query, spellrank.Options{})
	return result.Model, err
}

const (
	// garbage is how much the heap grows between collections.
	garbage = 16 << 20
	// The collector's percentage stays between these: lower costs too much CPU, and higher is past Go's default.
	leastGCPercent, mostGCPercent = 5, 100
)

// change runs a reload or a rule change. Refused or not, it leaves garbage as large as the files that it read,
// which is freed before the next one starts.
func (s *Server) change(work func()) {
	s.changing.Lock()
	defer s.changing.Unlock()
	work()
	settleMemory()
}

// settleMemory returns the garbage of loading, which the runtime would hold for minutes,
// and sizes the heap's growth. The default lets the heap double, though nearly
// all of it is models that never become garbage, and cost nothing to collect since they hold no pointers.
func settleMemory() {
	debug.FreeOSMemory()
	if os.Getenv("GOGC") != "" {
		return
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	debug.SetGCPercent(int(min(max(100*garbage/stats.HeapAlloc, leastGCPercent), mostGCPercent)))
}
