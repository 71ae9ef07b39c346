package lang

import (
	"cmp"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv"
)

// TestKeysAgreeWithCommonsCodec checks Double Metaphone and Soundex against Apache's. SPELLRANK_WORD_LIST
// may name a file of more ASCII words to try, one at the start of each line.
func TestKeysAgreeWithCommonsCodec(t *testing.T) {
	words := append(strings.Fields(readFile(t, "testdata/metaphone-words.txt")), "van schaik", "von thun", "san jacinto",
		"mac gregor", "jose luis", "tech support")
	words = append(words, recombine(words, 100_000)...)
	if path := os.Getenv("SPELLRANK_WORD_LIST"); path != "" {
		for line := range strings.Lines(readFile(t, path)) {
			if fields := strings.Fields(line); len(fields) > 0 {
				words = append(words, fields[0])
			}
		}
	}
	en, wrong := mustPack(t, "en"), 0
	for i, want := range commonsCodec(t, words) {
		word := []byte(words[i])
		soundex := en.Soundex(word)
		got := string(en.PhoneticKey(nil, word)) + "\t" + string(soundex[:])
		if got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
			if wrong++; wrong == 20 {
				t.FailNow()
			}
		}
	}
	t.Logf("compared %d words", len(words))
}

// recombine makes words of pieces of others, which brings rules together in ways that no dictionary does.
func recombine(words []string, count int) []string {
	random := rand.New(rand.NewPCG(1, 2))
	var made []string
	for len(made) < count {
		var pieces strings.Builder
		for range 1 + random.IntN(3) {
			word := words[random.IntN(len(words))]
			from, to := max(0, random.IntN(len(word)+2)-2), random.IntN(len(word)+2)
			pieces.WriteString(word[from:min(max(to, from)+1, len(word))])
		}
		if word := strings.TrimSpace(pieces.String()); word != "" {
			made = append(made, word)
		}
	}
	return made
}

// commonsCodec returns a line of reference codes for each word.
func commonsCodec(t *testing.T, words []string) []string {
	t.Helper()
	jar := cmp.Or(os.Getenv("SPELLRANK_COMMONS_CODEC"), "/usr/share/java/commons-codec.jar")
	if _, err := os.Stat(jar); err != nil {
		testenv.Missing(t, "Apache Commons Codec (libcommons-codec-java, or set SPELLRANK_COMMONS_CODEC)")
	}
	// Running a source file takes a JDK, not only a runtime.
	if err := exec.CommandContext(t.Context(), "javac", "-version").Run(); err != nil {
		testenv.Missing(t, "a JDK")
	}
	var stderr strings.Builder
	java := exec.CommandContext(t.Context(), "java", "-cp", jar, "testdata/Reference.java")
	java.Stdin, java.Stderr = strings.NewReader(strings.Join(words, "\n")), &stderr
	out, err := java.Output()
	if err != nil {
		t.Fatalf("java: %v\n%s", err, &stderr)
	}
	lines := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if len(lines) != len(words) {
		t.Fatalf("java answered %d lines for %d words", len(lines), len(words))
	}
	return lines
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
