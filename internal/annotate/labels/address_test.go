package labels

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/spellrank/spellrank/internal/input/database"
)

func TestConnectionStringOfKeywords(t *testing.T) {
	config := must(pgx.ParseConfig(postgresAddress(t)))
	t.Chdir(t.TempDir())
	f := opened(t, fmt.Sprintf(" dbname = %s host=%s port=%d user=%s password='%s' search_path=%s", config.Database,
		config.Host, config.Port, config.User, config.Password, config.RuntimeParams["search_path"]))
	f.load("dor,door\n")
	f.expect(Selection{}, "dor>door")
	if left := must(os.ReadDir(".")); len(left) > 0 || !strings.HasPrefix(f.Name(), "postgres://") {
		t.Errorf("the store is named %q, and the folder holds %v", f.Name(), left)
	}
}

func TestNoMessageShowsThePassword(t *testing.T) {
	nowhere := t.TempDir() // a folder without a server's socket
	t.Chdir(nowhere)
	t.Setenv("PGHOST", nowhere)
	for _, address := range []string{
		"password=secret", "dbname=a password = secret", `password='a \' secret' dbname=a`, "password='secret",
		"user= password=secret", "dbname= password=secret", "port= password=secret", "port=x password = secret",
		"password=a secret dbname=a", "Host=h;Username=u;Password=secret", "user=u;password=secret",
		"user=u PASSWORD=secret", "sslpassword=secret dbname=a", "postgres://kim:12/secret@h/db",
		"postgres://kim:12?secret@h/db", "postgres://kim:12#secret@h/db", "postgres://kim:a@b/secret@h/db",
		"postgres:///db?password=secret&sslmode=x", "jdbc:postgresql://h/db?password=secret",
		"postgresql+psycopg2://kim:secret@h/db", " postgres://kim:secret@h/db", "kim:secret@h/db", "kim:secret@h",
	} {
		_, err := Open(t.Context(), address)
		if err == nil || strings.Contains(err.Error()+database.DisplayName(address), "secret") {
			t.Errorf("%s: named %q, error %v", address, database.DisplayName(address), err)
		}
	}
	if left := must(os.ReadDir(".")); len(left) > 0 {
		t.Errorf("files were made: %v", left)
	}
}
