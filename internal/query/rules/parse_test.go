package rules

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestVersion1(t *testing.T) {
	set, err := Load("testdata/v1.rules")
	if err != nil {
		t.Fatal(err)
	}
	want := []Rule{
		{KindWord, "Ryobi", ""}, {KindProtect, "iphone se", ""}, {KindProtect, "c#", ""},
		{KindPattern, `[a-z]{2}-?\d{4}`, ""}, {KindRewrite, "a/c", "air conditioner"}, {KindBlock, "darn", ""},
	}
	if !slices.Equal(set.Rules(), want) {
		t.Errorf("rules = %q", set.Rules())
	}
	if !slices.Equal(set.Words(), []string{"ryobi"}) || !slices.Equal(set.Blocked(), []string{"darn"}) {
		t.Errorf("words = %q, blocked = %q", set.Words(), set.Blocked())
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "version 1\nword ёлка\nrewrite a b => c\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(clean)
		return encoded
	}
	want := mustParse(t, clean).Rules()
	for name, content := range map[string]string{
		"byte-order mark":     "\uFEFF" + clean,
		"CRLF":                strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE":            utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":            utf16(unicode.BigEndian, unicode.UseBOM),
		"case, tabs, no ends": "\n  WORD\tёлка\t\n\nRewrite: a\u00a0 b=>c",
		"joined, pasted":      "\uFEFF# one\n\uFEFFword \u200Eёлка\n\uFEFF# two\nrewrite a b\u200B => c\u200B\n",
		"decomposed, twice":   "word е\u0308лка\nword ЁЛКА\nrewrite a b => c\nrewrite A B => c # again\n",
	} {
		if got := mustParse(t, content).Rules(); !slices.Equal(got, want) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{"version 2", `f:1: the file has version "2"`},
		{"# c\n\nwrod a", `f:3: unknown rule "wrod"`},
		{"word", "f:1: word: the text is missing"},
		{"word two words", `f:1: word: "two words" is not one word`},
		{"block a!", `f:1: block: "a!" is not one word`},
		{"protect !!", "f:1: protect: \"!!\" has no letter"},
		{`protect "a b"`, `f:1: protect: "a b" would match only with its quotes`},
		{`rewrite “a” => “b”`, "f:1: rewrite: “a” would match only with its quotes"},
		{"pattern a(", "f:1: pattern: error parsing regexp"},
		{"pattern a{999}\npattern (bcdef){999}", "f:2: pattern: the patterns so far"},
		{"rewrite a b", "f:1: rewrite: the target is missing"},
		{"rewrite a => b => c", "f:1: rewrite: more than one"},
		{"rewrite a => b\nrewrite A => c", "f:2: line 1 already rewrites"},
		{"rewrite a => A", "f:1: \"rewrite a => A\" leads into a cycle"},
		{"rewrite a => b\nrewrite b => c\nrewrite c => b", "f:1: \"rewrite a => b\" leads into a cycle"},
		{"rewrite tv => tv stand", "never settles"},
		{"rewrite a => b b\nrewrite b => a a", "never settles"},
		{"word a\nblock A", `f:2: "block A" contradicts "word a" on line 1`},
		{"rewrite a => b\nprotect a", "f:2: \"protect a\" contradicts"},
		{"rewrite a => b c\nblock c", `f:1: "rewrite a => b c" contradicts "block c" on line 2`},
		{"word ёлка\nword caf\xe9", "f:2: the text is not UTF-8"},
		{"word b\xb3\xb9d", "f:1: the text is not UTF-8"},
		{"protect a\x01b", "f:1: protect: the text holds a control"},
		{"protect " + strings.Repeat("a", MaxRuleLength+1), "limit of 256"},
		{strings.Repeat("#", MaxFileSize+1), "f: larger than the limit"},
	} {
		_, err := Parse("f", []byte(c.content))
		var fault *Error
		if !errors.As(err, &fault) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: error %v, want %q", c.content, err, c.want)
		}
	}
	if _, err := Load("testdata/absent"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("missing file: %v", err)
	}
}

func TestProtectedTargetMayHoldItsSource(t *testing.T) {
	set := mustParse(t, "rewrite north face => the north face\nprotect the north face")
	if got := rewrite(set, rewrite(set, "north face coat")); got != "the north face coat" {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	fixture, err := os.ReadFile("testdata/v1.rules")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(fixture, "A/C for ab-1234 in c#")
	f.Add([]byte("rewrite a => b\nrewrite b c => d\npattern \\Qx"), "a c\xff x")
	f.Fuzz(func(t *testing.T, data []byte, query string) {
		set, err := Parse("f", data)
		if err != nil {
			return
		}
		var written strings.Builder
		for _, rule := range set.Rules() {
			written.WriteString(rule.String() + "\n")
		}
		if again := mustParse(t, written.String()); !slices.Equal(again.Rules(), set.Rules()) {
			t.Fatalf("%q read back as %q", set.Rules(), again.Rules())
		}
		tokens, end := split(query), 0
		set.Protect(query, tokens)
		for _, edit := range set.Rewrites(query, tokens) {
			if edit.Start < end || edit.End <= edit.Start || edit.End > len(query) {
				t.Fatalf("edit %+v is out of place in %q", edit, query)
			}
			end = edit.End
		}
	})
}
