package annotate

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/spellrank/spellrank/internal/annotate/labels"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/charset"
	"github.com/spellrank/spellrank/internal/sys/spool"
	"github.com/spellrank/spellrank/internal/sys/warnings"
)

const (
	// unpackFactor is how many times the upload limit a gzip file or a workbook may unpack to.
	unpackFactor = 8
	// previewRows is enough to see whether the columns are read the right way round.
	previewRows = 10
	// maxFileName is that of the common file systems, in bytes.
	maxFileName = 255
	// slotWait lets a burst of short transfers pass, and still refuses quickly when all slots are stalled.
	slotWait = 2 * time.Second
)

// settingNames holds the page's names for the reading settings, where they are not the words of the flag.
var settingNames = map[string]string{"empty-is-correct": "Empty correction: correct as typed"}

var extensions = map[string]string{
	"tsv": "tsv", "sheet-tsv": "tsv", "csv": "csv", "four-field": "csv", "jsonl": "jsonl", "xlsx": "xlsx",
}

// reportHeader carries a download's labels.ExportReport, as JSON.
const reportHeader = "Spellrank-Export"

type previewRow struct {
	Line     int      `json:"line"`
	Query    string   `json:"query"`
	Accepted []string `json:"accepted"`
	Kind     string   `json:"kind"`
}

type uploadReply struct {
	labels.ImportReport
	Rows     []previewRow `json:"rows"`
	Warnings []string     `json:"warnings"`
}

// upload imports the body as a file. Its name is only a label, and never a path.
func (s *server) upload(c echo.Context) (any, error) {
	name := cmp.Or(c.QueryParam("name"), "upload")
	if len(name) > maxFileName || labels.CheckQuery(name) != nil {
		return nil, refuse(http.StatusBadRequest, "invalid",
			fmt.Sprintf("the file name must be one line of at most %d bytes", maxFileName))
	}
	ctx := c.Request().Context()
	freeUpload, err := s.uploads.take(c, slotWait, "uploads")
	if err != nil {
		return nil, err
	}
	defer freeUpload()
	file, err := os.CreateTemp("", "spellrank-upload-")
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name())
	if err := cmp.Or(receive(c, s.MaxUpload, uploadTimeout, file), file.Close()); err != nil {
		return nil, err
	}
	freeImport, err := s.importing.take(c, labels.WriteWait, "imports")
	if err != nil {
		return nil, err
	}
	defer freeImport()

	reply := uploadReply{Rows: []previewRow{}, Warnings: []string{}}
	limiter := warnings.NewLimiter(func(message string) { reply.Warnings = append(reply.Warnings, message) })
	setting := func(name string) string { return strings.TrimSpace(c.QueryParam(name)) }
	reply.ImportReport, err = s.Store.Import(ctx, []string{file.Name()}, labels.ImportOptions{
		Annotator:   c.QueryParam("annotator"),
		Independent: setting("own") != "",
		DryRun:      setting("dry-run") != "",
		Input: input.Options{
			QueryColumn: setting("query-column"), CorrectionColumn: setting("correction-column"),
			Encoding: setting("encoding"), Separator: setting("separator"), Header: setting("header"),
			Quotes: setting("quotes"), Sheet: setting("sheet"), EmptyIsCorrect: setting("empty-is-correct") != "",
			MaxBytes: unpackFactor * s.MaxUpload, SettingNames: settingNames, Name: name, Warn: limiter.Warn,
		},
		Seen: func(p input.Pair) {
			if len(reply.Rows) < previewRows {
				reply.Rows = append(reply.Rows, previewRow{p.Line, p.Query, p.Accepted, p.Kind})
			}
		},
	})
	limiter.Flush()
	return reply, fileRefusal(name, err)
}

// fileRefusal gives the failures that lie in an uploaded file their status.
func fileRefusal(name string, err error) error {
	bad, inEncoding := errors.AsType[*charset.Error](err)
	_, inFile := errors.AsType[labels.FileError](err)
	switch {
	case errors.Is(err, input.ErrTooLarge):
		return refuse(http.StatusRequestEntityTooLarge, "too_large", err.Error())
	case inEncoding:
		return refuse(http.StatusUnprocessableEntity, "bad_encoding", fmt.Sprintf(
			"%s:%d: %s. Choose its encoding from the list below, and check the preview.", name, bad.Line, bad.Cause()))
	case inFile:
		return refuse(http.StatusUnprocessableEntity, "bad_file", err.Error())
	}
	return err
}

// export writes the whole file before it sends any. So a failure gets an error reply, and a stalled client holds no
// connection to the database.
func (s *server) export(c echo.Context) error {
	format := cmp.Or(c.QueryParam("format"), "csv")
	part := labels.Part(cmp.Or(c.QueryParam("part"), string(labels.Training)))
	if extensions[format] == "" {
		return refuse(http.StatusBadRequest, "invalid", "format must be one of "+strings.Join(input.Formats, ", "))
	}
	if err := part.Check(); err != nil {
		return err
	}
	free, err := s.downloads.take(c, slotWait, "downloads")
	if err != nil {
		return err
	}
	defer free()
	var file spool.Spool
	defer file.Close()
	report, err := s.writeExport(c, &file, format, part)
	if err != nil {
		return err
	}
	summary, err := json.Marshal(report)
	if err != nil {
		return err
	}
	header := c.Response().Header()
	header.Set(reportHeader, string(summary))
	header.Set("Content-Type", "application/octet-stream")
	header.Set("Content-Length", strconv.FormatInt(file.Size(), 10))
	header.Set("Content-Disposition", `attachment; filename="labels-`+string(part)+"."+extensions[format]+`"`)
	_, err = io.CopyN(sender{c.Response()}, file.Reader(), file.Size()) // in small pieces, each with its own deadline
	return err
}

func (s *server) writeExport(c echo.Context, w io.Writer, format string,
	part labels.Part) (labels.ExportReport, error) {
	free, err := s.exporting.take(c, labels.WriteWait, "exports")
	if err != nil {
		return labels.ExportReport{}, err
	}
	defer free()
	return s.Store.Export(c.Request().Context(), w, format, labels.Selection{Part: part})
}
