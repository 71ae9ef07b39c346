// Package solr runs a real Solr for tests, from the jars that pom.xml names.
package solr

import (
	"bytes"
	"embed"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv"
)

//go:embed Server.java home
var files embed.FS

// Server has two empty cores: "shop" with Solr's own spellcheck component, and "bare" without.
type Server struct {
	// URL is the address without a path, such as http://127.0.0.1:20123. A core is at URL/solr/NAME.
	URL string

	folder, port string
	process      *testenv.Server
}

// Java returns the command that runs a Java source file with Solr and SolrJ on its class path.
func Java(t testing.TB, source string, args ...string) *exec.Cmd {
	t.Helper()
	jars := os.Getenv("SPELLRANK_SOLR_JARS")
	if _, err := exec.LookPath("java"); err != nil || jars == "" {
		testenv.Missing(t, "Solr needs java, and SPELLRANK_SOLR_JARS to name the folder that `mvn -f "+
			"internal/testenv/solr/pom.xml dependency:copy-dependencies -DoutputDirectory=FOLDER` fills")
	}
	// A test is over before the optimising compiler or a parallel collector would pay.
	options := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m", "-Dfile.encoding=UTF-8",
		"-cp", filepath.Join(jars, "*"), source}
	return exec.Command("java", append(options, args...)...)
}

// Start runs Solr on the loopback interface until the test ends.
func Start(t testing.TB) *Server {
	t.Helper()
	free, err := testenv.FreeAddresses()
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{URL: "http://" + free[0], folder: t.TempDir()}
	_, s.port, _ = net.SplitHostPort(free[0])
	if err := os.CopyFS(s.folder, files); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Kill)
	s.Restart(t)
	return s
}

// Kill ends Solr without warning.
func (s *Server) Kill() {
	if s.process != nil {
		s.process.Kill()
		s.process = nil
	}
}

// Restart starts Solr on its address, with what it had committed, and waits until its cores answer.
func (s *Server) Restart(t testing.TB) {
	t.Helper()
	s.Kill()
	process := Java(t, filepath.Join(s.folder, "Server.java"), filepath.Join(s.folder, "home"), s.port)
	process.Dir = s.folder
	_, _ = process.StdinPipe() // which cannot fail before the start. Solr ends when its input does.
	var err error
	// Solr answers nothing until it has loaded every core.
	if s.process, err = testenv.StartServer(process, s.URL+"/solr/shop/select?q=id:0"); err != nil {
		t.Fatal(err)
	}
}

// Add indexes documents and commits them. home/configsets/plain/conf/schema.xml lists the fields.
func (s *Server) Add(t testing.TB, core string, documents ...map[string]any) {
	t.Helper()
	body, err := json.Marshal(documents)
	if err != nil {
		t.Fatal(err)
	}
	reply, err := http.Post(s.URL+"/solr/"+core+"/update?commit=true", "application/json", bytes.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reply.Body.Close() }()
	if text, _ := io.ReadAll(reply.Body); reply.StatusCode != http.StatusOK {
		t.Fatalf("Solr refused the documents: %s", text)
	}
}
