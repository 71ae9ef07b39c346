package searchlog

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const (
	// KeyFile is hidden, so that copying or reading a folder's logs by a pattern leaves it out.
	KeyFile = ".spellrank-visit-key"
	// MinKeyLength keeps out keys that are as easy to guess as the ids that they hide.
	MinKeyLength = 16
	hashBytes    = 16
)

// VisitKey hashes visit ids. Without the key, nobody can test whether a hash is that of some address or e-mail.
type VisitKey struct{ secret []byte }

// NewVisitKey makes a key of a secret.
func NewVisitKey(secret string) *VisitKey { return &VisitKey{[]byte(secret)} }

// StoredVisitKey reads the key that is kept in a folder, and makes one if there is none.
func StoredVisitKey(folder string) (*VisitKey, error) {
	path := filepath.Join(folder, KeyFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := createKey(path); err != nil {
			return nil, err
		}
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	secret := strings.TrimSpace(string(content))
	if len(secret) < MinKeyLength {
		return nil, fmt.Errorf("%s holds fewer than %d characters; delete it to get a new key", path, MinKeyLength)
	}
	return NewVisitKey(secret), nil
}

// createKey links a finished file into place, so that replicas which start together agree on one key.
func createKey(path string) error {
	file, err := os.CreateTemp(filepath.Dir(path), KeyFile+"-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(rand.Text() + "\n")
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Link(file.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(file.Name(), path) // some file systems have no links
}

// Hash gives "" for a blank id, and if there is no key.
func (k *VisitKey) Hash(id string) string {
	id = strings.TrimSpace(id)
	if k == nil || id == "" {
		return ""
	}
	mac := hmac.New(sha256.New, k.secret)
	mac.Write([]byte(id))
	return hex.EncodeToString(mac.Sum(nil)[:hashBytes])
}
