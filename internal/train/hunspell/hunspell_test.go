package hunspell

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/wordforms"
)

func TestFindTakesPathsAndNames(t *testing.T) {
	folder := t.TempDir()
	path := writeDictionary(t, folder, "xx_YY", "SET UTF-8", "1; word")
	t.Setenv("DICPATH", folder)
	for _, name := range []string{path, path + ".dic", path + ".aff", "xx_YY", "xx-yy", "xx_YY.dic"} {
		if d, err := Load(name); err != nil || d.Path != path || d.Len() != 1 {
			t.Errorf("%s: got %v, %v", name, d, err)
		}
	}
	if _, err := findIn([]string{folder}, "zz"); err == nil || !strings.Contains(err.Error(), "installed are xx_YY") {
		t.Errorf("got %v", err)
	}
	if err := os.Truncate(path+".dic", maxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "limit of 128 MB") {
		t.Errorf("got %v", err)
	}
	if err := os.Remove(path + ".aff"); err != nil {
		t.Fatal(err)
	}
	if _, err := Find(path + ".dic"); err == nil || !strings.Contains(err.Error(), "no file "+path+".aff") {
		t.Errorf("got %v", err)
	}
}

func TestErrorsNameFileAndLine(t *testing.T) {
	for _, c := range []struct{ aff, dic, want string }{
		{"# note; SET EBCDIC", "a", `x.aff:2: SET: the encoding "EBCDIC"`},
		{"FLAG short", "a", "x.aff:1: FLAG:"},
		{"SFX A 0 s .", "a", "x.aff:1: SFX: a class must start"},
		{"SFX A Y 1; SFX A 0 s [ab", "a", "x.aff:2: SFX: the condition"},
		{"SFX A Y 1; SFX A 0", "a", "x.aff:2: SFX: a value is missing"},
		{"FLAG num; NEEDAFFIX x", "a", "x.aff:2: NEEDAFFIX: the flag"},
		{"AF 1; AF A; SFX A Y 1; SFX A 0 s/2", "a", "x.aff:4: SFX:"},
		{"COMPOUNDRULE 1; COMPOUNDRULE *", "a", "x.aff:2: COMPOUNDRULE: a flag is missing"},
		{"COMPOUNDMIN few", "a", "x.aff:1: COMPOUNDMIN:"},
		{"", "\xff\xfe1\x00", "x.dic:1: the file is in UTF-16"},
		{"", "0", "x.dic: the file holds no words"},
	} {
		if _, err := Parse("x", lines(c.aff), lines(c.dic)); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.aff, err, c.want)
		}
	}
}

func TestBadEntriesAreReportedAndTheRestKept(t *testing.T) {
	d, err := Parse("x", lines("SET UTF-8; FLAG num"), lines("3; one/1,x; tw\xff; \tcomment; ; a\\/b/2"))
	if err != nil {
		t.Fatal(err)
	}
	if d.Len() != 2 || d.entries[1].word != "a/b" || len(d.Warnings) != 2 || d.Warnings[1][:8] != "x.dic:3:" {
		t.Errorf("got %v, with warnings %q", d.entries, d.Warnings)
	}
}

func TestLettersAndReplacements(t *testing.T) {
	d, err := Parse("x", lines("SET UTF-8; REP 2; REP f ph; REP ^alot$ a_lot; SFX S Y 1; SFX S 0 'ß"), "1\nÄhh/S")
	if err != nil {
		t.Fatal(err)
	}
	if got := d.Letters(); !maps.Equal(got, map[rune]int{'Ä': 1, 'h': 2, 'ß': 1}) {
		t.Errorf("got letters %v", got)
	}
	want := []replacement{{from: "f", to: "ph"}, {"alot", "a lot", true, true}}
	if got := d.affixes.replacements; !slices.Equal(got, want) {
		t.Errorf("got replacements %v", got)
	}
}

func TestEveryEncodingOfHunspellIsRead(t *testing.T) {
	for name, want := range map[string]string{"ISO8859-1": "à", "ISO8859-2": "ŕ", "ISO8859-5": "р", "ISO8859-9": "à",
		"ISO-8859-13": "ą", "ISO8859-15": "à", "ISO8859-16": "à", "KOI8-R": "Ю", "KOI8-U": "Ю", "microsoft-cp1251": "а",
		"TIS620-2533": "เ", "TIS620": "เ", "ISO8859-11": "เ"} {
		if d, err := Parse("x", "SET "+name, "\xe0"); err != nil || d.entries[0].word != want {
			t.Errorf("%s: got %v, %v", name, d, err)
		}
	}
}

func TestAConversionOfAFoldedLetterSparesThePlainOne(t *testing.T) {
	d, err := Parse("x", lines("SET UTF-8; ICONV 2; ICONV é 0; ICONV ﬅ ft"), "test")
	if err != nil {
		t.Fatal(err)
	}
	folds := strings.NewReplacer("é", "e", "ﬅ", "st")
	forms, err := d.Compile(func(text string) ([]byte, bool) { return encodeLatin2(folds.Replace(text)) })
	if err != nil || forms.Lookup(codes("test")).Kind != wordforms.Simple {
		t.Errorf("test is no word: %v", err)
	}
}

func FuzzCompile(f *testing.F) {
	for _, d := range dictionaries {
		f.Add(lines(d.aff), lines(d.dic))
	}
	f.Fuzz(func(t *testing.T, aff, dic string) {
		d, err := Parse("x", aff, dic)
		if err != nil {
			return
		}
		forms, err := d.Compile(encodeLatin2)
		if err != nil {
			return
		}
		if err := forms.Check(); err != nil {
			t.Error(err)
		}
	})
}
