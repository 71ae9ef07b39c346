package general

import (
	"bytes"
	"testing"
)

func TestTheRankerIsWrittenAsItWasRead(t *testing.T) {
	ranker, err := BuiltInRanker()
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := ranker.Write(&file); err != nil {
		t.Fatal(err)
	}
	got, err := unzip("the copy", file.Bytes(), rankerHeader)
	if want, _ := unzipBuiltIn(RankerFile, rankerHeader); err != nil || got != want {
		t.Errorf("wrote %d bytes (%v) that differ from the %d read", len(got), err, len(want))
	}
}
