package layout

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestAListIsCutAndTheRestAddedUp(t *testing.T) {
	files := fstest.MapFS{"text/list.tmpl": {Data: []byte(`{{range shown .}}{{.N}} {{end}}+{{sum "N" (hidden .)}}`)}}
	for most, want := range map[int]string{0: "+7", 1: "1 +6", 9: "1 2 4 +0"} {
		var out strings.Builder
		if err := Write(&out, files, "list", []struct{ N int }{{1}, {2}, {4}}, most); err != nil || out.String() != want {
			t.Errorf("with %d shown: %q, %v", most, &out, err)
		}
	}
}
