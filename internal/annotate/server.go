package annotate

import (
	"context"
	"embed"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/spellrank/spellrank/internal/annotate/labels"
)

// Limits on a request.
const (
	// DefaultMaxUpload is the largest file that the page imports, unless Config says otherwise.
	DefaultMaxUpload = 64 << 20
	// maxBody is the largest request other than an upload.
	maxBody = 1 << 20
	// Each file on its way may lie in the temporary folder. These are more than a team moves at once.
	maxUploads   = 16
	maxDownloads = 64
)

// Limits on a connection.
const (
	headerTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
	// shutdownGrace lets a label that is being saved get its reply.
	shutdownGrace = 3 * time.Second
)

//go:embed page
var page embed.FS

// Config sets up the page.
type Config struct {
	Store  *labels.Store
	Ranker Ranker
	// Token, unless empty, is needed for every request. Without one, the page answers only as localhost.
	Token string
	// Overlap is the share of queries that go to a second annotator.
	Overlap float64
	// MaxUpload is in bytes; 0 means DefaultMaxUpload.
	MaxUpload int64
	// Log receives failures of the store or the model; nil discards them.
	Log *slog.Logger
}

type server struct {
	Config
	uploads, downloads slots
	// One file is read, and one written, at a time. That bounds the memory that workbooks take, and leaves
	// the store's connections to the annotators.
	importing, exporting slots
}

// NewHandler returns the page and the API behind it.
func NewHandler(config Config) http.Handler {
	if config.MaxUpload == 0 {
		config.MaxUpload = DefaultMaxUpload
	}
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	s := &server{Config: config, uploads: make(slots, maxUploads), downloads: make(slots, maxDownloads),
		importing: make(slots, 1), exporting: make(slots, 1)}
	e := echo.New()
	e.HTTPErrorHandler = s.fail
	e.Use(guard(config.Token))
	e.StaticFS("/", echo.MustSubFS(page, "page"))
	e.POST("/api/next", change(s.next))
	e.POST("/api/label", change(s.label))
	e.POST("/api/undo", change(s.undo))
	e.POST("/api/skip", change(s.skip))
	e.POST("/api/unskip", change(s.unskip))
	e.POST("/api/clear-skips", change(s.clearSkips))
	e.GET("/api/search", view(s.search))
	e.GET("/api/progress", view(s.progress))
	e.GET("/api/agreement", view(s.agreement))
	e.GET("/api/export", s.export)
	e.POST("/api/import", view(s.upload))
	e.GET("/api/imports", view(s.imports))
	e.POST("/api/undo-import", change(s.undoImport))
	return e
}

// Serve answers on the listener until ctx ends, and then gives running requests a moment to finish.
func Serve(ctx context.Context, listener net.Listener, config Config) error {
	server := &http.Server{Handler: NewHandler(config), ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}

// refusal is an error with its HTTP status.
type refusal struct {
	status  int
	Code    string `json:"code"`
	Message string `json:"message"`
	// Entry comes with the code "stale": it is the query as it is now.
	Entry *labels.Entry `json:"entry,omitempty"`
}

func (r *refusal) Error() string { return r.Message }

func refuse(status int, code, message string) *refusal {
	return &refusal{status: status, Code: code, Message: message}
}

func (s *server) fail(err error, c echo.Context) {
	reply, isRefusal := errors.AsType[*refusal](err)
	routing, isRouting := errors.AsType[*echo.HTTPError](err)
	stale, isStale := errors.AsType[*labels.StaleError](err)
	switch {
	case isRefusal:
	case isStale:
		reply = refuse(http.StatusConflict, "stale", err.Error())
		reply.Entry = stale.Entry
	case errors.Is(err, labels.ErrBusy):
		reply = refuse(http.StatusServiceUnavailable, "busy", "nothing was saved: "+err.Error())
	case isRouting:
		reply = refuse(routing.Code, "no_such_request", http.StatusText(routing.Code))
	case errors.Is(err, labels.ErrInvalid):
		reply = refuse(http.StatusBadRequest, "invalid", err.Error())
	case errors.Is(err, labels.ErrNotFound):
		reply = refuse(http.StatusNotFound, "not_found", err.Error())
	default:
		if c.Request().Context().Err() == nil {
			s.Log.Error("request failed", "path", c.Path(), "error", err)
		}
		reply = refuse(http.StatusInternalServerError, "failed", "the request failed: "+err.Error())
	}
	if c.Response().Committed {
		// Breaking the connection keeps a cut-off download from passing for a whole one.
		panic(http.ErrAbortHandler)
	}
	for _, name := range []string{"Content-Disposition", "Content-Type", "Content-Length"} {
		c.Response().Header().Del(name)
	}
	_ = c.JSON(reply.status, map[string]*refusal{"error": reply}) // the client has gone
}
