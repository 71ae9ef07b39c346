// Package spark_test runs the tests of the PySpark job.
package spark_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv"
)

func TestJobOnLocalSpark(t *testing.T) {
	python := cmp.Or(os.Getenv("SPELLRANK_SPARK_PYTHON"), os.Getenv("SPELLRANK_PYTHON"), "python3")
	if exec.Command(python, "-c", "import pyspark, pyarrow, pytest").Run() != nil {
		testenv.Missing(t, "needs pyspark, pyarrow and pytest in the Python that SPELLRANK_SPARK_PYTHON names")
	}
	if _, err := exec.LookPath("java"); err != nil && os.Getenv("JAVA_HOME") == "" {
		testenv.Missing(t, "needs Java 17 or 21")
	}
	// Go's test cache watches only the files that this process touches.
	for _, name := range []string{"spellrank_spark.py", "test_spellrank_spark.py"} {
		if _, err := os.Stat(name); err != nil {
			t.Fatal(err)
		}
	}
	trainer := filepath.Join(t.TempDir(), "spellrank-trainer")
	for _, command := range []*exec.Cmd{
		exec.Command("go", "build", "-o", trainer, "../trainer"),
		exec.Command(python, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "--tb=short"),
	} {
		command.Env = append(os.Environ(), "SPELLRANK_TRAINER="+trainer, "CGO_ENABLED=0")
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, output)
		}
	}
}
