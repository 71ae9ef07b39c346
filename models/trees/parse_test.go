package trees

import (
	"errors"
	"strings"
	"testing"
)

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("error = %v\nwant %q and %q", err, kind, text)
	}
}
