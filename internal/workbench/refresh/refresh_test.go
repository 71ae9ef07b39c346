package refresh

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestAddressesLoseTheirSecrets(t *testing.T) {
	for address, want := range map[string]string{
		"https://kim:s3cret@search.test:9200/products?fields=title": "https://search.test:9200/products?fields=title",
		"https://s3cret@search.test/products":                       "https://search.test/products",
		"https://kim:s3/c?r@et@search.test/products":                "https://search.test/products",
		"http://search.test/solr/a?api_key=s3cret&fq=by:a@b":        "http://search.test/solr/a?fq=by:a@b",
		"postgres://kim:s3cret@db.test/labels?sslmode=require":      "postgres://kim@db.test/labels?sslmode=require",
		"postgres://db.test/labels?password=s3cret":                 "postgres://db.test/labels",
		`host=db.test password='s3 \'cret' dbname=labels`:           "host=db.test dbname=labels",
	} {
		if got := WithoutSecrets(address); got != want || !database.IsAddress(address) {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
}

func hold(t *testing.T, path string) *File {
	t.Helper()
	file, err := Hold(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

// contents lists the files beside path.
func contents(path string) (all string) {
	entries, _ := os.ReadDir(filepath.Dir(path))
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(filepath.Dir(path), entry.Name()))
		all += fmt.Sprintf("%s=%s ", entry.Name(), content)
	}
	return all
}

func TestOneRunAtATimeReplacesTheFile(t *testing.T) {
	path := tiny.File(t, "m", "first")
	for _, next := range []string{"second", "third"} {
		file := hold(t, path)
		if _, err := Hold(path); !errors.Is(err, ErrBusy) {
			t.Errorf("a second run: %v", err)
		}
		if err := errors.Join(file.Replace([]byte(next)), file.Close()); err != nil {
			t.Fatal(err)
		}
	}
	if got := contents(path); got != "m=third m.previous=second " {
		t.Error(got)
	}
}

func TestAModelThatWasPutThereMeanwhileStays(t *testing.T) {
	path := tiny.File(t, "m", "first")
	file := hold(t, path)
	if err := os.Rename(tiny.File(t, "m", "by hand"), path); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(file.Replace([]byte("second")), file.Close()); !errors.Is(err, ErrBusy) ||
		contents(path) != "m=by hand " {
		t.Errorf("%v: %s", err, contents(path))
	}
}

func TestAReloadCountsOnlyIfTheModelIsServed(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Method != http.MethodPost || r.URL.Path != reloadRoute:
			http.NotFound(w, r)
		case r.Header.Get("Authorization") != "Bearer right":
			http.Error(w, `{"error": {"message": "wrong token"}}`, http.StatusUnauthorized)
		default:
			fmt.Fprint(w, `{"models": [{"id": "other"}, {"id": "new"}]}`)
		}
	}))
	defer server.Close()
	for _, c := range []struct{ address, token, id, want string }{
		{server.URL, "right", "new", "serves the model new"},
		{strings.TrimPrefix(server.URL, "http://") + reloadRoute, "right", "new", "serves the model new"},
		{server.URL, "right", "newer", "it reads another file"},
		{server.URL, "wrong", "new", "status 401: wrong token"},
		{server.URL + "/shop", "right", "new", "status 404"},
	} {
		var said string
		err := Servers{Reload: []string{c.address}, AdminToken: c.token}.Tell(t.Context(), c.id, func(s string) { said = s })
		if (err == nil) != strings.HasPrefix(c.want, "serves") || !strings.Contains(fmt.Sprint(said, err), c.want) {
			t.Errorf("%+v: %q, %v", c, said, err)
		}
	}
}

func TestOnlyOneProcessIsNamed(t *testing.T) {
	for _, content := range []string{"", "0", "-1", "4294967295", "serve"} {
		if pid, err := pidOf(tiny.File(t, "serve.pid", content)); err == nil {
			t.Errorf("%q: process %d", content, pid)
		}
	}
	for _, process := range []string{"4321", tiny.File(t, "serve.pid", "4321\r\n")} {
		if pid, err := pidOf(process); pid != 4321 || err != nil {
			t.Errorf("%s: %d, %v", process, pid, err)
		}
	}
}

func TestWhatAKilledRunLeftIsRemoved(t *testing.T) {
	path := tiny.File(t, "m", "first")
	killed := hold(t, path)
	if err := errors.Join(killed.writeDraft(killed.Previous(), []byte("first")), killed.writeDraft(path, []byte("sec")),
		killed.Close()); err != nil {
		t.Fatal(err)
	}
	if hold(t, path); contents(path) != "m=first " {
		t.Error(contents(path))
	}
}
