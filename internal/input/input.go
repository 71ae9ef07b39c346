// Package input reads catalogs, logs, word counts and labelled pairs as people save them, and writes pairs.
//
// Every reader streams, unpacks gzip, and takes a file or a folder of files. A row that cannot be used is
// reported through Options.Warn and skipped. A file that can be read in two ways is an error that names
// the flag that settles it. An error from a visit function ends the reading and is returned as it is.
package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// Options settle what cannot be detected. The zero value detects everything.
// The tags let a program embed Options in its kong flags, under the names that error messages use.
type Options struct {
	Columns          []string `help:"Text columns of a catalog, by name or number from 1." placeholder:"COLUMN"`
	QueryColumn      string   `help:"Column of the query, by name or number from 1." placeholder:"COLUMN"`
	CorrectionColumn string   `help:"Column of the correction, by name or number from 1." placeholder:"COLUMN"`
	CountColumn      string   `help:"Column of the count in a log, by name or number from 1." placeholder:"COLUMN"`

	QueryParam []string `help:"URL parameter of the query in a server's log: q, or /search?q for one path." placeholder:"NAME"`
	Items      string   `help:"Key of the JSON array, or XML element, that holds the items. Default: detect." placeholder:"NAME"`

	Encoding  string `help:"Text encoding, such as utf-8, utf-16le or windows-1251. Default: detect." placeholder:"NAME"`
	Separator string `help:"Column separator: tab, comma, semicolon or a character. Default: detect." placeholder:"SEP"`
	Header    string `help:"Whether a table has a header: yes or no. Default: detect." placeholder:"yes|no"`
	Quotes    string `help:"Whether quotation marks wrap cells (yes) or are text (no). Default: detect." placeholder:"yes|no"`
	Sheet     string `help:"Sheet of a workbook, by name or number from 1." placeholder:"SHEET"`

	EmptyIsCorrect bool `help:"Read a pair with an empty correction as correct as typed."`

	// Event has flags of its own, since few commands read events.
	Event EventColumns `kong:"-"`
	// Language, such as "pl" or "de,en", tells the code page of a file that is not UTF-8. It may be empty.
	Language string `kong:"-"`
	// Warn receives "file:line: cause" for each skipped row, and "file: cause" for a doubt about the whole file.
	Warn func(message string) `kong:"-"`
	// Report, when set, is told how far the reading of an index has come.
	Report func(message string) `kong:"-"`
	// Skipped, when set, is called once for each skipped row.
	Skipped func() `kong:"-"`
	// Name, when set, stands for a single file's path in messages, and gives its extension.
	Name string `kong:"-"`
	// SettingNames, when not nil, keeps flags out of messages, for a caller that has no command line. It maps a flag,
	// such as "query-column", to the caller's name for that setting. One that it lacks is named “Query column”.
	SettingNames map[string]string `kong:"-"`
	// MaxBytes, when positive, is the largest size of a file once unpacked.
	MaxBytes int64 `kong:"-"`
}

// ErrTooLarge is returned for a file that unpacks to more than Options.MaxBytes, and for a zip bomb.
var ErrTooLarge = errors.New("too large once unpacked")

const (
	yes = "yes"
	no  = "no"
)

// Validate reports a setting that no file could satisfy.
func (o Options) Validate() error {
	for flag, value := range map[string]string{"--header": o.Header, "--quotes": o.Quotes} {
		if value != "" && value != yes && value != no {
			return o.newError(flag+" must be yes or no, not %q", value)
		}
	}
	if _, err := o.namedSeparator(); err != nil {
		return err
	}
	_, err := o.namedEncoding()
	return err
}

// source is one open file, unpacked.
type source struct {
	Options
	role      role
	name      string
	extension string // in lower case, without .gz
	bytes     *bufio.Reader
	// file holds the same bytes for random access, or is nil if they are unpacked from it.
	file  *os.File
	tally *tally
}

// tally counts rows over all files of a folder, as Spark leaves empty parts beside full ones.
type tally struct {
	used      int
	firstSkip string
	searches  searchTally
	// These count the rows of serve's logs that are not for the model.
	unindexed, ofOthers int
}

func (s *source) skip(line int, format string, args ...any) {
	message := fmt.Sprintf("%s:%d: %s", s.name, line, s.sprintf(format, args...))
	if s.tally.firstSkip == "" {
		s.tally.firstSkip = message
	}
	if s.Skipped != nil {
		s.Skipped()
	}
	if s.Warn != nil {
		s.Warn(message)
	}
}

// warnf reports something about the whole file.
func (s *source) warnf(format string, args ...any) {
	if s.Warn != nil {
		s.Warn(s.name + ": " + s.sprintf(format, args...))
	}
}

func (s *source) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.name, s.newError(format, args...))
}

func (s *source) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", s.name, line, s.newError(format, args...))
}

// eachSource reads the file at path, or each file below it. wanted describes a usable row.
func eachSource(path string, o Options, as role, wanted string, read func(*source) error) error {
	if err := o.Validate(); err != nil {
		return err
	}
	isLog := as == asLog || as == asEvents
	files, err := listFiles(path, 0)
	if errors.Is(err, fs.ErrNotExist) && isLog && len(searchlog.Rotated(path)) > 0 {
		files, err = []string{path}, nil
	}
	if err != nil {
		return withoutOperation(err)
	}
	if len(files) == 0 {
		return fmt.Errorf("%s: the folder has no files to read", path)
	}
	name := path
	if o.Name != "" {
		name = o.Name
	}
	if as == asLog && len(files) > 1 {
		files = withoutOtherLogs(files, o)
	}
	var rows tally
	readFile := func(file string) error {
		s := &source{Options: o, role: as, name: file, tally: &rows}
		if file == path {
			s.name = name
		}
		return s.open(file, read)
	}
	if isLog {
		files = searchlog.WithoutRotated(files)
	}
	for _, file := range files {
		if isLog {
			err = eachLogFile(file, readFile)
		} else {
			err = readFile(file)
		}
		if err != nil {
			return err
		}
	}
	rows.reportForeign(name, o)
	if leftOut := rows.searches.summary(); leftOut != "" && o.Warn != nil {
		o.Warn(fmt.Sprintf("%s: searches read: %d. Left out, %s", name, rows.used, leftOut))
	}
	switch {
	case rows.used+rows.unindexed+rows.ofOthers > 0:
		return nil
	case rows.searches.fromRequests:
		return o.newError("%s: no search was found in the requests: name the query's URL parameter with --query-param, "+
			"such as s or /search?text", name)
	case rows.firstSkip != "":
		return fmt.Errorf("%s: no usable row, expected %s (%s)", name, wanted, rows.firstSkip)
	}
	return fmt.Errorf("%s: %w, expected %s", name, errNoRows, wanted)
}

// maxFolderDepth ends a walk that a symbolic link has turned into a loop.
const maxFolderDepth = 16

func listFiles(path string, depth int) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []string{path}, nil
	}
	if depth == maxFolderDepth {
		return nil, fmt.Errorf("%s: folders nest more than %d deep", path, maxFolderDepth)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		if name := entry.Name(); name[0] == '.' || name[0] == '_' || strings.HasPrefix(name, "~$") {
			continue
		}
		below, err := listFiles(filepath.Join(path, entry.Name()), depth+1)
		// A file may be gone since the listing, if it is a rotated log. A broken link is a fault.
		if err != nil && (!errors.Is(err, fs.ErrNotExist) || !entry.Type().IsRegular()) {
			return nil, err
		}
		files = append(files, below...)
	}
	return files, nil
}

func withoutOperation(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", pathError.Path, pathError.Err)
	}
	return err
}

// bufferSize makes the cost of system calls small beside that of parsing.
const bufferSize = 256 << 10

func (s *source) open(path string, read func(*source) error) error {
	file, err := os.Open(path)
	if err != nil {
		return withoutOperation(err)
	}
	defer file.Close()
	s.extension = filepath.Ext(strings.TrimSuffix(strings.ToLower(s.name), ".gz"))
	s.file, s.bytes = file, bufio.NewReaderSize(file, bufferSize)
	if s.startsWith("\x1f\x8b") {
		unpacked, err := gzip.NewReader(s.bytes)
		if err != nil {
			return s.errorf("damaged gzip file: %w", err)
		}
		s.file, s.bytes = nil, bufio.NewReaderSize(&unpacker{from: unpacked, limit: s.MaxBytes}, bufferSize)
	}
	for magic, advice := range foreignFormats {
		if s.startsWith(magic) {
			return s.errorf("%s", advice)
		}
	}
	return read(s)
}

var foreignFormats = map[string]string{
	"\xd0\xcf\x11\xe0":    "an old or password-protected workbook: save it as plain xlsx or CSV",
	"SQLite format 3\x00": "an SQLite database: export its rows as CSV",
	"7z\xbc\xaf\x27\x1c":  "packed with 7-Zip: unpack it, or use gzip",
	"Rar!\x1a\x07":        "packed with RAR: unpack it, or use gzip",
	"%PDF-":               "a PDF document, not text",
	"\x28\xb5\x2f\xfd":    "packed with zstd: unpack it, or use gzip",
	"\xfd7zXZ":            "packed with xz: unpack it, or use gzip",
	"BZh91AY":             "packed with bzip2: unpack it, or use gzip",
}

func (s *source) startsWith(magic string) bool {
	head, _ := s.bytes.Peek(len(magic))
	return bytes.Equal(head, []byte(magic))
}

// unpacker bounds a gzip stream and names its failures.
type unpacker struct {
	from        io.Reader
	read, limit int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.from.Read(p)
	u.read += int64(n)
	if u.limit > 0 && u.read > u.limit {
		return 0, tooLarge(u.limit)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("damaged gzip file: %w", err)
	}
	return n, err
}
