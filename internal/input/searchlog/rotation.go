package searchlog

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"time"

	"gopkg.in/natefinch/lumberjack.v2"
)

// parts is how many files share a log's size, so that a rotation drops an eighth of the log at most.
const parts = 8

// rotation appends lines to a file. When that is full, lumberjack renames it and deletes the oldest.
type rotation struct {
	*lumberjack.Logger
	fileBytes int64
}

func newRotation(path string, maxBytes int64) rotation {
	// lumberjack deletes only files with its own form of name. One that cannot be renamed is still read.
	for _, file := range Rotated(path) {
		_ = os.Rename(file, rotatedName(path, rotatedAt(path, file).Format(stampLayout)))
	}
	return rotation{&lumberjack.Logger{Filename: path, MaxBackups: parts - 1}, maxBytes / parts}
}

// Write takes whole lines.
func (r rotation) Write(lines []byte) (written int, err error) {
	for {
		n, err := r.fill(lines[written:])
		if written += n; err != nil || written == len(lines) {
			return written, err
		}
		if info, err := os.Lstat(r.Filename); err == nil && !info.Mode().IsRegular() {
			return written, fmt.Errorf("%s is full, and is a link, which cannot be rotated; name the file itself",
				r.Filename)
		}
		time.Sleep(time.Millisecond) // two files of one millisecond would get one name
		if err := errors.Join(r.Rotate(), r.Close()); err != nil {
			return written, err
		}
	}
}

// fill appends as many lines as the file has room for. An empty file takes at least one.
// It opens the file each time, so that the file can be moved away or deleted.
func (r rotation) fill(lines []byte) (written int, err error) {
	file, err := os.OpenFile(r.Filename, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o640)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	if err := EndLine(file, info.Size()); err != nil {
		return 0, err
	}
	// A pipe or a device, such as /dev/stdout, has no size and is never renamed.
	if room := max(r.fileBytes-info.Size(), 0); info.Mode().IsRegular() && room < int64(len(lines)) {
		end := bytes.LastIndexByte(lines[:room], '\n')
		if end < 0 && info.Size() == 0 {
			end = bytes.IndexByte(lines, '\n')
		}
		lines = lines[:end+1]
	}
	return file.Write(lines)
}

// EndLine ends a last line that a crash or a full disk cut short, so that it does not swallow the next.
func EndLine(file *os.File, size int64) error {
	if size == 0 {
		return nil
	}
	last := []byte{0}
	if _, err := file.ReadAt(last, size-1); err == nil && last[0] == '\n' {
		return nil
	}
	_, err := file.WriteString("\n")
	return err
}
