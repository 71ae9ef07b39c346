package lang

import "testing"

func TestPacksBuild(t *testing.T) {
	for _, code := range Codes() {
		if _, err := For(code); err != nil {
			t.Error(err)
		}
	}
}
