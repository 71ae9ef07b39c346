package general

import (
	"bytes"
	"compress/gzip"
	"embed"
	"errors"
	"fmt"
	"io"
	"strings"
)

// files holds a model for each language with a pack but the starter's, the attested words and the general ranker.
// `make general` builds the first two from open data.
//
//go:embed models/*.gz
var files embed.FS

// BuiltIn returns the general model of a language.
func BuiltIn(code string) (*Model, error) {
	stored, err := files.ReadFile("models/" + code + ".gz")
	if err != nil {
		return nil, fmt.Errorf("%q has no general model", code)
	}
	return Read("the general model of "+code, stored)
}

func unzipBuiltIn(name, header string) (string, error) {
	stored, err := files.ReadFile("models/" + name)
	if err != nil {
		return "", err
	}
	return unzip(name, stored, header)
}

// unzip returns what follows the header of a stored file.
func unzip(name string, stored []byte, header string) (string, error) {
	zipped, err := gzip.NewReader(bytes.NewReader(stored))
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	data, err := io.ReadAll(zipped)
	body, ok := strings.CutPrefix(string(data), header)
	if err != nil || !ok {
		return "", fmt.Errorf("%s: damaged, or of another version", name)
	}
	return body, nil
}

func zip(w io.Writer, data []byte) error {
	zipped, err := gzip.NewWriterLevel(w, gzip.BestCompression)
	if err != nil {
		return err
	}
	_, err = zipped.Write(data)
	return errors.Join(err, zipped.Close())
}
