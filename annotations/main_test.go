package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

const header = "query\tcorrection\n"

// TestMain lets a test start this program as a process that it can kill.
func TestMain(m *testing.M) {
	if os.Getenv("SPELLRANK_TEST_RUN_MAIN") != "" {
		main()
	}
	os.Unsetenv("SPELLRANK_DB")
	os.Unsetenv("SPELLRANK_ANNOTATIONS_TOKEN")
	os.Exit(m.Run())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect runs a command line, and returns its stdout. stdout and stderr together must hold the text.
func expect(t *testing.T, line string, code int, text string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	got := run(t.Context(), strings.Fields(line), &stdout, &stderr)
	if got != code || !strings.Contains(stdout.String()+stderr.String(), text) {
		t.Errorf("annotations %s: exit %d\n%s%s\nwant exit %d and %q", line, got, &stdout, &stderr, code, text)
	}
	return stdout.String()
}

func TestCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("pairs.csv", []byte("Typo;Expected\r\ndor;door\r\n=1+1;=1+1\r\nlone;\r\ndor;dot\r\n"), 0o644))
	check(t, os.WriteFile("log.txt", []byte("wirless mouse\t5\ndor\t2\nlamp\t1\n"), 0o644))

	expect(t, "import pairs.csv --dry-run", 0, "would add 3")
	expect(t, "export", 1, "no such label store")
	expect(t, "import pairs.csv gone.csv", 1, "gone.csv: no such file")
	expect(t, "import pairs.csv --annotator kim", 0, "skipped pairs.csv:4:")
	expect(t, "import pairs.csv", 0, "added 0, already present 3, skipped 1")
	const exported = header + "dor\tdoor\tdot\n=1+1\t=1+1\n"
	if got := expect(t, "export", 0, "Disputed queries in the store: 1"); got != exported {
		t.Errorf("export gave %q", got)
	}
	for _, file := range []string{"out.xlsx", "out.csv", "out.tsv", "out.jsonl"} {
		expect(t, "export --out "+file, 0, "")
		expect(t, "import "+file+" --db "+file+".db", 0, "added 2")
		expect(t, "export --db "+file+".db", 0, exported)
	}
	expect(t, "export --format csv --out annotations.db", 1, "not overwritten")
	expect(t, "queue log.txt --sample 1", 0,
		"distinct queries 3, already labelled or sampled 1, newly queued 1, newly sampled 1")
	expect(t, "status", 0, "disputed \"dor\"\n  [\"door\"] by \"kim\"")
	expect(t, "undo 1", 0, "labels undone: 3")
	expect(t, "imports", 0, "3 (undone)")
	if got := expect(t, "export", 0, ""); got != header {
		t.Errorf("export after the undo gave %q", got)
	}
}

func TestImportWarnings(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"many.csv":       "query,correction\ndor,door\n" + strings.Repeat("lone,\n", 1000),
		"weights.csv":    "query,correction,weight\nmta,mat,3\n",
		"feedback.jsonl": `{"version":1,"query":"a","correction":"b","event":"correction_undone"}`,
	} {
		check(t, os.WriteFile(name, []byte(content), 0o644))
	}
	expect(t, "import many.csv", 0, "1000 like this in all")
	expect(t, "import many.csv", 0, "added 0, already present 1, skipped 1000")
	expect(t, "import weights.csv", 0, "warning: weights.csv: the store keeps no weights")
	expect(t, "import weights.csv", 0, "skipped 0")
	expect(t, "import feedback.jsonl", 1, "--feedback")
	// The shell splits a connection string that has no quotes around it.
	expect(t, "export --db host=h password=secret", wrongUsage, "password=***")
}

func TestWrongUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, "import --help", 0, "--query-column")
	for line, text := range map[string]string{
		"": "expected one of", "import": "<file>", "import a --encoding x": "--encoding",
		"import a --columns x": "unknown flag",
		"export --out a.doc":   "--format", "queue": "name a query log", "queue a --limit=-1": "negative",
		"serve --overlap 2": "--overlap", "serve --addr 8081": "HOST:PORT", "serve --token short": "12 characters",
	} {
		expect(t, line, wrongUsage, text)
	}
	if left, _ := filepath.Glob("*"); left != nil {
		t.Errorf("wrong usage left %q", left)
	}
}

// program returns the command that runs this program as a process.
func program(t *testing.T, args ...string) *exec.Cmd {
	executable, err := os.Executable()
	check(t, err)
	process := exec.CommandContext(t.Context(), executable, args...)
	process.Env = append(os.Environ(), "SPELLRANK_TEST_RUN_MAIN=1")
	return process
}

// start runs the program as a process, and returns its stdin, its stderr and a function that kills it.
func start(t *testing.T, args ...string) (io.WriteCloser, *bufio.Reader, func()) {
	process := program(t, args...)
	stdin, err := process.StdinPipe()
	check(t, err)
	stderr, err := process.StderrPipe()
	check(t, err)
	check(t, process.Start())
	kill := func() { _, _ = process.Process.Kill(), process.Wait() }
	t.Cleanup(kill)
	return stdin, bufio.NewReader(stderr), kill
}

func TestConfirmedLabelSurvivesKill(t *testing.T) {
	t.Chdir(t.TempDir())
	_, stderr, kill := start(t, "serve", "--addr", "127.0.0.1:0")
	line, err := stderr.ReadString('\n')
	check(t, err)
	_, address, found := strings.Cut(strings.TrimSpace(line), " at ")
	if !found {
		t.Fatal(line)
	}
	request, err := http.NewRequest(http.MethodPost, address+"/api/label",
		strings.NewReader(`{"annotator":"kim","query":"dor","accepted":["door"]}`))
	check(t, err)
	request.Header.Set("X-Requested-With", "test")
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	kill()
	response.Body.Close()
	expect(t, "export", 0, header+"dor\tdoor\n")
}

func TestKilledImportLeavesNothing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs /dev/stdin")
	}
	t.Chdir(t.TempDir())
	stdin, _, kill := start(t, "import", "/dev/stdin")
	padding := strings.Repeat("x", 900)
	for i := range 20_000 {
		_, err := fmt.Fprintf(stdin, "dor %d %s\tdoor %d %s\n", i, padding, i, padding)
		check(t, err)
	}
	check(t, stdin.Close())
	// The rows outgrow the cache about halfway, and the open transaction then spills into the log.
	const spilled = 1 << 20
	for size := int64(0); size < spilled; time.Sleep(time.Millisecond) {
		info, err := os.Stat("annotations.db-wal")
		check(t, err)
		size = info.Size()
	}
	kill()
	expect(t, "status", 0, "labelled 0")
	if got := expect(t, "export", 0, ""); got != header {
		t.Errorf("the store holds %d bytes of pairs", len(got))
	}
}

func TestEncodingIsNamedAndNeverGuessed(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("pairs.tsv", []byte(header+"mlotek\tm\xb3otek\n"), 0o644))
	check(t, os.WriteFile("log.txt", []byte("kot\n\xb3opata\n"), 0o644))
	expect(t, "import pairs.tsv", 1, "pairs.tsv:2: the text is not UTF-8")
	expect(t, "queue log.txt --limit 0 --sample 2", 1, "--encoding")
	expect(t, "import pairs.tsv --encoding windows-1250", 0, "added 1")
	expect(t, "queue log.txt --limit 0 --sample 2 --encoding windows-1250", 0, "newly sampled 2")
	if got := expect(t, "export", 0, ""); got != header+"mlotek\tmłotek\n" {
		t.Errorf("exported %q", got)
	}
}
