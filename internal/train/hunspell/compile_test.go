package hunspell

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/testenv"
)

func encodeLatin2(text string) ([]byte, bool) {
	codes, err := charmap.ISO8859_2.NewEncoder().Bytes([]byte(strings.ToLower(text)))
	return codes, err == nil
}

func codes(text string) []byte {
	encoded, _ := encodeLatin2(text)
	return encoded
}

// lines lets a file be written on one line.
func lines(text string) string { return strings.ReplaceAll(text, "; ", "\n") + "\n" }

func compile(t *testing.T, aff, dic string) *wordforms.Forms {
	t.Helper()
	d, err := Parse("test", lines(aff), lines(dic))
	if err != nil {
		t.Fatal(err)
	}
	forms, err := d.Compile(encodeLatin2)
	if err != nil {
		t.Fatal(err)
	}
	return forms
}

// dictionaries are invented. Each lists words that are right, with a capital if they need one, and wrong ones.
var dictionaries = []struct{ name, aff, dic, simple, compounds, wrong string }{
	{
		name: "conditions", aff: "SFX S Y 3; SFX S y ies [^aeiou]y; SFX S 0 s [aeiou]y; SFX S 0 s [^y]",
		dic: "4; fly/S; toy/S; Bob/S; cat", simple: "fly flies toys Bob Bobs cat", wrong: "flys toies cats fl",
	},
	{
		name: "cross products",
		aff:  "PFX U Y 1; PFX U 0 un .; PFX R N 1; PFX R 0 re [^t]; SFX D Y 1; SFX D 0 ed .; SFX G N 1; SFX G 0 ing .",
		dic:  "2; lock/URDG; test/R", simple: "unlock relock unlocked locking", wrong: "relocked unlocking retest",
	},
	{
		name: "two suffixes", aff: "PFX U Y 1; PFX U 0 un .; SFX A Y 1; SFX A 0 e/BU .; SFX B Y 1; SFX B nke nkly inke",
		dic: "2; drink/A; thank/A", simple: "drinke drinkly undrinke undrinkly", wrong: "undrink thankly drinkee",
	},
	{
		name: "a prefix allows a suffix", aff: "PFX P Y 1; PFX P 0 al/S .; SFX S Y 1; SFX S 0 un .",
		dic: "1; kitab/P", simple: "alkitab alkitabun", wrong: "kitabun",
	},
	{
		name: "needed affixes", aff: "NEEDAFFIX n; SFX A Y 2; SFX A 0 o .; SFX A 0 i/nB .; SFX B Y 1; SFX B 0 t .",
		dic: "1; cant/nA", simple: "canto cantit", wrong: "cant canti",
	},
	{
		name: "circumfix", aff: "CIRCUMFIX x; PFX G Y 1; PFX G 0 ge/x .; SFX T Y 2; SFX T 0 t/Gx .; SFX T 0 e/G .",
		dic: "1; sag/T", simple: "gesagt sage", wrong: "sagt gesage gesag",
	},
	{
		name: "forbidden words", aff: "FORBIDDENWORD !; SFX S Y 1; SFX S 0 s .",
		dic:    "7; sheep/S; sheeps/!; new/!S; news; paris/!; Paris; PARIS/!",
		simple: "sheep news Paris", wrong: "sheeps new",
	},
	{
		name: "full strip", aff: "FULLSTRIP; PFX N Y 1; PFX N 0 n [aei]; SFX V Y 2; SFX V go went go; SFX V go ir go",
		dic: "1; go/VN", simple: "go went ir nir", wrong: "ngo nwent",
	},
	{
		name: "no full strip", aff: "SFX V Y 1; SFX V go went go",
		dic: "2; go/V; forgo/V", simple: "forwent", wrong: "went",
	},
	{
		name: "long flags and aliases",
		aff:  "FLAG long; AF 2; AF Aa; AF AaBb # 2; SFX Aa Y 1; SFX Aa 0 s .; SFX Bb Y 1; SFX Bb 0 er/1 .",
		dic:  "2; cat/1; work/2\tpo:verb", simple: "cats worker workers", wrong: "cater",
	},
	{
		name: "numbers as flags", aff: "FLAG num; SFX 1 Y 1; SFX 1 0 a .; SFX 12 Y 1; SFX 12 0 b .",
		dic: "2; ev/12 po:noun; el/1,12", simple: "evb ela elb", wrong: "eva",
	},
	{
		name: "UTF-8", aff: "\uFEFFSET UTF-8\r; FLAG UTF-8\r; IGNORE ő\r; SFX ą Y 1\r; SFX ą ł le [óa]ł\r",
		dic: "\uFEFF3\r; stół/ą\r; wał/ć\r; kőt\r", simple: "stół stóle kt", wrong: "wale",
	},
	{
		name: "a code page", aff: "SET ISO8859-2; SFX \xb1 Y 1; SFX \xb1 0 \xb3 .",
		dic: "1; \xbfu/\xb1", simple: "żu żuł", wrong: "zu",
	},
	{
		name: "conversions", aff: "SET UTF-8; ICONV 1; ICONV ij ĳ; OCONV 1; OCONV ĳ ij",
		dic: "1; prĳs", simple: "prijs", wrong: "pris",
	},
	{
		name: "input conversions",
		aff:  "SET UTF-8; ICONV 5; ICONV ş š; ICONV sh š; ICONV shh x; ICONV q 0; ICONV z_ s; SFX S Y 1; SFX S 0 š .",
		dic:  "4; maša/S; taxi; qat; bus", simple: "maša maşa masha mashaş tashhi buz", wrong: "masa qat tashi",
	},
	{
		name: "similar letters", aff: "SET UTF-8; MAP 1; MAP aá", dic: "1; más", simple: "más", wrong: "mas",
	},
	{
		name: "misspellings of entries", aff: "COMPOUNDFLAG c; CHECKCOMPOUNDREP; SFX S Y 1; SFX S y ies y",
		dic: "10; car/c; pit/c; pits/c; ties/c; pri/c; hep/c; pet/c; carpet ph:carpit; pretty/S ph:prity*; " +
			"happet ph:hep->hap",
		compounds: "pitcar carpits tiespri", wrong: "carpit prities heppet",
	},
	{
		name: "misspellings by alias", aff: "COMPOUNDFLAG c; CHECKCOMPOUNDREP; AM 1; AM po:noun ph:carpit",
		dic: "3; car/c; pit/c; carpet\t1", compounds: "pitcar", wrong: "carpit",
	},
	{
		name: "capitals at a seam",
		aff:  "COMPOUNDFLAG c; CHECKCOMPOUNDCASE; COMPOUNDPERMITFLAG p; SFX S Y 1; SFX S 0 s/p .",
		dic:  "3; DVD/cS; Rome/c; box/c", compounds: "Romebox DVDsbox", wrong: "DVDbox boxRome",
	},
	{
		name: "compounds as parts", aff: "COMPOUNDFLAG c; COMPOUNDROOT r; COMPOUNDWORDMAX 3",
		dic:       "4; sunset/cr; bedroom/cr; lamp/c; top/c",
		compounds: "sunsetlamp lampsunset toplamptop", wrong: "sunsetbedroom sunsetlamptop lampsunsettop toplampsunset",
	},
	{
		name: "one compound flag",
		aff: "COMPOUNDFLAG c; COMPOUNDWORDMAX 3; COMPOUNDFORBIDFLAG f; FORBIDDENWORD !; CHECKCOMPOUNDDUP; " +
			"COMPOUNDPERMITFLAG p; SFX S Y 2; SFX S 0 s .; SFX S 0 y/fp .; PFX U Y 1; PFX U 0 un .",
		dic:    "7; foot/cSU; ball/cSU; net/c; ox/c; netfoot/!; ball net; cup",
		simple: "foot bally", compounds: "football footballs unfootball netballfoot",
		wrong: "footsball footunball ballyfoot footox footcup netfoot ballnet footfoot footballfootball",
	},
	{
		name: "places in compounds",
		aff: "SET UTF-8; COMPOUNDBEGIN b; COMPOUNDMIDDLE m; COMPOUNDEND e; COMPOUNDPERMITFLAG p; ONLYINCOMPOUND o; " +
			"FORCEUCASE u; SFX L Y 1; SFX L 0 s/bpo .",
		dic:    "6; Amt/L; tür/eo; hof/m; rad/b; weg/eu; Rat/e",
		simple: "Amt hof", compounds: "Amtstür Amtshoftür radtür Radweg",
		wrong: "amts tür amttür hoftür radhof türrad",
	},
	{
		name: "seams",
		aff: "COMPOUNDFLAG c; CHECKCOMPOUNDTRIPLE; SIMPLIFIEDTRIPLE; CHECKCOMPOUNDREP; REP 1; REP ph f; " +
			"CHECKCOMPOUNDPATTERN 2; CHECKCOMPOUNDPATTERN ea ar; CHECKCOMPOUNDPATTERN /x /y",
		dic:       "8; ball/c; lamp/c; tea/cx; arm/c; pot/cy; hat/c; lamfat; cup/c",
		compounds: "ballamp armtea pottea teacup cuphat", wrong: "balllamp teaarm teapot lamphat",
	},
	{
		name: "compound rules", aff: "COMPOUNDMIN 1; COMPOUNDRULE 1; COMPOUNDRULE AB*C?D; SFX S Y 1; SFX S 0 s .",
		dic:       "4; ka/AS; lo/B; mi/C; nu/DS",
		compounds: "kanu kalolonu kalominus", wrong: "kalo lonu kamiminu kamilonu kasnu",
	},
	{
		name: "compound rules with long flags", aff: "FLAG long; COMPOUNDRULE 1; COMPOUNDRULE (Aa)*(Bb)",
		dic: "2; two/Aa; ten/Bb", simple: "ten", compounds: "twoten twotwoten", wrong: "tentwo tenten",
	},
}

func TestCompiledFormsFollowTheDictionary(t *testing.T) {
	for _, d := range dictionaries {
		t.Run(d.name, func(t *testing.T) {
			forms := compile(t, d.aff, d.dic)
			kinds := []string{wordforms.Unknown: d.wrong, wordforms.Simple: d.simple, wordforms.Compound: d.compounds}
			for kind, words := range kinds {
				for _, word := range strings.Fields(words) {
					got := forms.Lookup(codes(word))
					if got.Kind != wordforms.Kind(kind) || got.Capitalised != (hasCapital(word) && words != d.wrong) {
						t.Errorf("%s: got %+v, want kind %d", word, got, kind)
					}
					if _, ok := forms.Lemma(codes(word)); ok != (got.Kind != wordforms.Unknown) {
						t.Errorf("%s: has a lemma: %v", word, ok)
					}
				}
			}
			if !reflect.DeepEqual(forms, compile(t, d.aff, d.dic)) {
				t.Error("a second run gave other arrays")
			}
		})
	}
}

func TestHunspellAgreesOnTheSameDictionaries(t *testing.T) {
	if _, err := exec.LookPath("hunspell"); err != nil {
		testenv.Missing(t, "hunspell is not installed")
	}
	for _, d := range dictionaries {
		path := writeDictionary(t, t.TempDir(), "test", d.aff, d.dic)
		right := strings.Fields(d.simple + " " + d.compounds)
		command := exec.Command("hunspell", "-i", "utf-8", "-G", "-d", path)
		command.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
		command.Stdin = strings.NewReader(strings.Join(slices.Concat(right, strings.Fields(d.wrong)), "\n") + "\n")
		out, err := command.Output()
		if got := strings.Fields(string(out)); err != nil || !slices.Equal(got, right) {
			t.Errorf("%s: hunspell accepts %v (%v), want %v", d.name, got, err, right)
		}
	}
}

func writeDictionary(t *testing.T, folder, name, aff, dic string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	for extension, text := range map[string]string{".aff": aff, ".dic": dic} {
		if err := os.WriteFile(path+extension, []byte(lines(text)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path
}

func TestFormsOfAnEntryShareItsLemma(t *testing.T) {
	forms := compile(t, "COMPOUNDFLAG c; PFX U Y 1; PFX U 0 un .; SFX S Y 2; SFX S y ies y; SFX S 0 s [^y]; "+
		"SFX E Y 1; SFX E y ier/S y", "3; tidy/USE; fly/Sc; may/c")
	lemma := func(word string) wordforms.Lemma {
		l, ok := forms.Lemma(codes(word))
		if !ok || int(l.ID) >= forms.LemmaCount() {
			t.Fatalf("%s: lemma %v, %v", word, l, ok)
		}
		return l
	}
	entries := map[string]string{"tidies": "tidy", "untidy": "tidy", "untidiers": "tidy", "mayflies": "fly"}
	for form, entry := range entries {
		if got, want := lemma(form), lemma(entry); got.ID != want.ID || got.Affix == 0 || want.Affix != 0 {
			t.Errorf("%s has %v, and %s has %v", form, got, entry, want)
		}
	}
	if a, b := lemma("tidies"), lemma("flies"); a.ID == b.ID || a.Affix != b.Affix {
		t.Errorf("tidies has %v, and flies has %v", a, b)
	}
}

func TestWordsOutsideTheAlphabetAreDropped(t *testing.T) {
	forms := compile(t, "SET UTF-8; SFX S Y 2; SFX S 0 ы .; SFX S 0 s .", "2; cat/S; кот/S")
	var got []string
	forms.Near(new(wordforms.Scratch), []byte("cat"), 2, nil, func(word []byte, _ int, _ wordforms.Form) {
		got = append(got, string(word))
	})
	if !slices.Equal(got, []string{"cat", "cats"}) {
		t.Errorf("got the forms %q", got)
	}
	d, err := Parse("ru", "SET UTF-8", "кот")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := d.Compile(encodeLatin2); err == nil || !strings.Contains(err.Error(), "ru.dic: none of its words") {
		t.Errorf("got %v", err)
	}
}
