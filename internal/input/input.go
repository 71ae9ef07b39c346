// Package input reads catalogs, logs, word counts and labelled pairs as people save them, and writes pairs.
//
// Every reader streams, unpacks gzip, and takes a file or a folder of files. A row that cannot be used is
// reported through Options.Warn and skipped. Broken syntax is an error that names the line, and a file that can be
// read in two ways one that names the flag that settles it.
// An error from a visit function ends the reading and is returned as it is.
package input

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/sys/charset"
)

// Options settle what cannot be detected. The zero value detects everything.
// The tags let a program embed Options in its kong flags, under the names that error messages use.
type Options struct {
	Columns          []string `help:"Text columns of a catalog, by name or number from 1." placeholder:"COLUMN"`
	PopularityColumn string   `help:"Number of a catalog, such as sales, by which an item is preferred." placeholder:"COLUMN"`
	QueryColumn      string   `help:"Column of the query, by name or number from 1." placeholder:"COLUMN"`
	CorrectionColumn string   `help:"Column of the correction, by name or number from 1." placeholder:"COLUMN"`
	CountColumn      string   `help:"Column of the count in a log, by name or number from 1." placeholder:"COLUMN"`

	QueryParam []string `help:"URL parameter of the query in a server's log: q, or /search?q for one path." placeholder:"NAME"`
	SQL        string   `help:"Query that gives the items of a catalog that is a database." placeholder:"QUERY"`
	Items      string   `help:"Key of the JSON array, or XML element, that holds the items. Default: detect." placeholder:"NAME"`

	Encoding  string `help:"Text encoding, such as shift_jis or windows-1251. Default: UTF-8." placeholder:"NAME"`
	Separator string `help:"Column separator: tab, comma, semicolon or a character. Default: detect." placeholder:"SEP"`
	Header    string `help:"Whether a table has a header: yes or no. Default: detect." placeholder:"yes|no"`
	Quotes    string `help:"Whether quotation marks wrap cells (yes) or are text (no). Default: detect." placeholder:"yes|no"`
	Sheet     string `help:"Sheet of a workbook, by name or number from 1." placeholder:"SHEET"`

	EmptyIsCorrect bool `help:"Read a pair with an empty correction as correct as typed."`

	// Event has flags of its own, since few commands read events.
	Event EventColumns `kong:"-"`
	// Warn receives "file:line: cause" for each skipped row, and "file: cause" for a doubt about the whole file.
	Warn func(message string) `kong:"-"`
	// Report, when set, is told which columns of a catalog are read, and how far the reading of an index has come.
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
	_, err := charset.Lookup(o.Encoding)
	return err
}

// source is one open file, unpacked.
type source struct {
	Options
	role      role
	name      string
	extension string // in lower case, without .gz
	bytes     *bufio.Reader
	file      *os.File
	isGzip    bool
	// pipedBytes is the size of a pipe that has been read whole.
	pipedBytes int64
	tally      *tally
	// isOwnLog marks the search log and the feedback of serve.
	isOwnLog bool
}

func (s *source) hasExtension(extensions ...string) bool {
	return slices.Contains(extensions, s.extension)
}

// tally counts rows over all files of a folder, as Spark leaves empty parts beside full ones.
type tally struct {
	used      int
	firstSkip string
	searches  searchTally
	// These count the rows of serve's logs that are not for the model.
	unindexed, ofOthers int
	// listed counts the items of JSON arrays, and promised is the most that a page of a search said there were.
	listed, promised int64
	reported         string
}

func (s *source) skip(line int, format string, args ...any) {
	message := fmt.Sprintf("%s:%d: %s", s.name, line, s.sprintf(format, args...))
	if s.tally.firstSkip == "" {
		s.tally.firstSkip = message
	}
	if s.Skipped != nil {
		s.Skipped()
	}
	s.warn(message)
}

func (o Options) warn(message string) {
	if o.Warn != nil {
		o.Warn(message)
	}
}

// warnf reports a doubt about the whole file.
func (s *source) warnf(format string, args ...any) {
	s.warn(s.name + ": " + s.sprintf(format, args...))
}

// reportf says how the file is read, unless the file before it in its folder was read alike.
func (s *source) reportf(format string, args ...any) {
	if message := s.sprintf(format, args...); s.Report != nil && message != s.tally.reported {
		s.tally.reported = message
		s.Report(s.name + ": " + message)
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
	name := cmp.Or(o.Name, path)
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
	if leftOut := rows.searches.summary(); leftOut != "" {
		o.warn(fmt.Sprintf("%s: requests left out, %s", name, leftOut))
	}
	if rows.listed < rows.promised {
		o.warn(fmt.Sprintf("%s: it holds only %d of the %d items that its search found: give all pages, "+
			"or the index's URL", name, rows.listed, rows.promised))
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
