package database

import (
	"os"
	"testing"
)

func TestPathsThatLookLikeKeywords(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("user=kim", 0o755); err != nil {
		t.Fatal(err)
	}
	for address, want := range map[string]bool{
		"service=labels": true, "host=/var/run/postgresql": true, "application_name=a dbname=b": true,
		"user=kim": false, "user=kim/day=1/part.csv": false, "day=1.db": false, "./host=a port=1": false,
		"out/host=a": false, "labels.db": false,
	} {
		if IsPostgres(address) != want {
			t.Errorf("IsPostgres(%q) must be %v", address, want)
		}
	}
}
