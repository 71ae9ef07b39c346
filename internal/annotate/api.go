package annotate

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/spellrank/spellrank/internal/annotate/labels"
)

// request holds the fields of every JSON request.
type request struct {
	Annotator string   `json:"annotator"`
	ID        int64    `json:"id"`
	Query     string   `json:"query"`
	Accepted  []string `json:"accepted"`
	Kind      string   `json:"kind"`
	Decision  bool     `json:"decision"`
	labels.Seen
}

// change makes a route of a function from a JSON request to its reply.
func change(do func(context.Context, request) (any, error)) echo.HandlerFunc {
	return view(func(c echo.Context) (any, error) {
		var body bytes.Buffer
		if err := receive(c, maxBody, stallTimeout, &body); err != nil {
			return nil, err
		}
		var r request
		if err := json.Unmarshal(body.Bytes(), &r); err != nil {
			return nil, refuse(http.StatusBadRequest, "bad_request", "the body is not the expected JSON: "+err.Error())
		}
		return do(c.Request().Context(), r)
	})
}

// view makes a route of a function whose result is sent as JSON.
func view(read func(echo.Context) (any, error)) echo.HandlerFunc {
	return func(c echo.Context) error {
		reply, err := read(c)
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, reply)
	}
}

func (s *server) next(ctx context.Context, r request) (any, error) {
	entry, err := s.Store.Next(ctx, r.Annotator, s.Overlap)
	if err != nil {
		return nil, err
	}
	progress, err := s.Store.Progress(ctx)
	return echo.Map{"task": s.taskOf(entry, r.Annotator), "progress": progress}, err
}

func (s *server) label(ctx context.Context, r request) (any, error) {
	id, entry, err := s.Store.Add(ctx, labels.Judgement{Query: r.Query, Accepted: r.Accepted, Kind: r.Kind,
		Annotator: r.Annotator, Decision: r.Decision, Seen: r.Seen})
	return echo.Map{"label": id, "entry": entry}, err
}

// undo and unskip reply with the query to show again, which the queue by itself might not hand out next.
func (s *server) undo(ctx context.Context, r request) (any, error) {
	entry, err := s.Store.Undo(ctx, r.Annotator, r.ID, r.Seen)
	return echo.Map{"entry": entry, "task": s.taskOf(entry, r.Annotator)}, err
}

func (s *server) unskip(ctx context.Context, r request) (any, error) {
	entry, err := s.Store.Unskip(ctx, r.Annotator, r.ID, s.Overlap)
	return echo.Map{"task": s.taskOf(entry, r.Annotator)}, err
}

func (s *server) skip(ctx context.Context, r request) (any, error) {
	return echo.Map{}, s.Store.Skip(ctx, r.Annotator, r.ID)
}

func (s *server) clearSkips(ctx context.Context, r request) (any, error) {
	return echo.Map{}, s.Store.ClearSkips(ctx, r.Annotator)
}

func (s *server) undoImport(ctx context.Context, r request) (any, error) {
	return s.Store.UndoImport(ctx, r.ID)
}

func (s *server) search(c echo.Context) (any, error) {
	search := labels.Search{Text: c.QueryParam("text"), Filter: c.QueryParam("filter")}
	if echo.QueryParamsBinder(c).Int64("before", &search.Before).BindError() != nil {
		return nil, refuse(http.StatusBadRequest, "invalid", "before must be a number")
	}
	return s.Store.Search(c.Request().Context(), search)
}

func (s *server) progress(c echo.Context) (any, error) {
	return s.Store.Progress(c.Request().Context())
}

func (s *server) agreement(c echo.Context) (any, error) {
	return s.Store.Agreements(c.Request().Context())
}

// imports also tells the page what it needs for an upload.
func (s *server) imports(c echo.Context) (any, error) {
	imports, err := s.Store.Imports(c.Request().Context())
	return echo.Map{"imports": imports, "max_upload": s.MaxUpload}, err
}
