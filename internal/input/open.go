package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// maxExpansion is how many times its own size a workbook or a Parquet file may take in memory. Ordinary workbooks
	// reach 10 to 20, and a million formatted empty rows about 60. A zip bomb reaches 1,000.
	maxExpansion = 100
	// leastAllowance is what any file may unpack to, however small it is.
	leastAllowance = 64 << 20
	// maxPipedFile bounds a workbook or Parquet file from a pipe or gzip. It is read from its end, so is held in memory.
	maxPipedFile = 256 << 20
)

// ErrTooLarge is returned for a file that unpacks to more than Options.MaxBytes, or to far more than its size.
var ErrTooLarge = errors.New("too large once unpacked")

func tooLarge(limit int64) error {
	return fmt.Errorf("%w: the limit is %d MiB", ErrTooLarge, limit>>20)
}

// allowance is how many bytes the source may unpack to.
func (s *source) allowance(expansion int64) int64 {
	allowance := int64(leastAllowance)
	if info, err := s.file.Stat(); err == nil {
		allowance = max(allowance, expansion*max(info.Size(), s.pipedBytes))
	}
	if s.MaxBytes > 0 {
		return min(allowance, s.MaxBytes)
	}
	return allowance
}

func (s *source) randomAccess() (*io.SectionReader, error) {
	info, err := s.file.Stat()
	if err == nil && info.Mode().IsRegular() && !s.isGzip {
		return io.NewSectionReader(s.file, 0, info.Size()), nil
	}
	// Such a file is packed already, so gzip gains little on it.
	limit := int64(maxPipedFile)
	if err == nil && info.Mode().IsRegular() {
		limit = min(limit, s.allowance(maxExpansion))
	}
	whole, err := io.ReadAll(io.LimitReader(s.bytes, limit+1))
	if int64(len(whole)) > limit {
		err = fmt.Errorf("from a pipe or gzip it is %w; give it as a plain file", tooLarge(limit))
	}
	if !s.isGzip {
		s.pipedBytes = int64(len(whole))
	}
	return io.NewSectionReader(bytes.NewReader(whole), 0, int64(len(whole))), s.readError(err)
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
		s.isGzip, s.bytes = true, bufio.NewReaderSize(&unpacker{from: unpacked, limit: s.MaxBytes}, bufferSize)
	}
	if slices.ContainsFunc(foreignFormats, s.startsWith) {
		return s.errorf("an archive, document or database that is not read: unpack it, or save it as plain xlsx or CSV")
	}
	return read(s)
}

// foreignFormats start an old or password-protected workbook, SQLite, 7-Zip, RAR, RTF, PDF, zstd, xz and bzip2.
var foreignFormats = []string{"\xd0\xcf\x11\xe0", "SQLite format 3\x00", "7z\xbc\xaf\x27\x1c", "Rar!\x1a\x07", `{\rtf`,
	"%PDF-", "\x28\xb5\x2f\xfd", "\xfd7zXZ", "BZh91AY"}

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

// IsPipe reports whether path is something that can be read only once, such as a pipe or a device.
func IsPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}
