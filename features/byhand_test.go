package features_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/models"
)

var shops = map[string]tiny.Text{
	"en": tiny.English, "ru": tiny.Russian, "es": tiny.Spanish, "de": tiny.German, "inflected": tiny.Inflected,
	"phones": phones,
}

// withAttested returns the dictionary with a few words of the large lists.
func withAttested(dict *dictionary.Dictionary) *dictionary.Dictionary {
	copied, entries := *dict, map[uint64]dictionary.Attestation{}
	for word, attestation := range map[string]dictionary.Attestation{
		"koller": 1 | 2*dictionary.SpokenStep | dictionary.FamilyName,
		"kohler": 2 | 5*dictionary.SpokenStep | dictionary.KnownName,
		"tom":    1 | dictionary.GivenName, "seat": 3 | dictionary.FamilyName,
	} {
		entries[table.Hash(dict.Pack.Alphabet.Encode(word))] = attestation
	}
	copied.Attested = dictionary.NewAttested(entries)
	return &copied
}

// generous runs every generator on every doubtful word, so that the tests do not depend on tuned margins.
func generous() candidates.Settings {
	s := candidates.DefaultSettings()
	s.CreditAll = true // so that few queries set every by_* feature
	s.Generators, s.PerWord, s.Margin, s.KeepMargin, s.Surprise = candidates.AllGenerators, 100, 25, 10, -100
	return s
}

func between(dict *dictionary.Dictionary, s candidates.Settings, query, candidate string) map[string]float32 {
	model := models.Model{Header: models.Header{Candidates: s}, Dictionary: dict}
	return model.FeaturesBetween(query, candidate)
}

// byHand holds values worked out on paper. One is a number, a fraction, or ln of a number.
var byHand = []struct{ language, query, candidate, values string }{
	{"de", "grüne burste", "grüne bürste",
		`kind_accents=1 kind_non_word=0 plain_distance=0 accents_gained=1 accents_lost=0
		accents_gained_beside_accents=1 accents_gained_among_bare=0 typed_refused=1 meant_refused=0`},
	{"de", "grune burste", "grune bürste", `accents_gained_beside_accents=0 accents_gained_among_bare=ln2`},
	{"de", "headset", "gaming", `typed_loanword=9 meant_loanword=6`},
	{"de", "tüsche", "tisch", `accents_lost=1 plain_distance=2`},
	{"de", "stuhlkissen", "stuhlgarten", `typed_compounded=1 meant_compounded=1 typed_refused=0`},
	{"de", "dresden", "fahrrad", `typed_capitalised=1 meant_capitalised=0 meant_refused=1`},
	{"de", "dresdn", "dresden", `typed_capitalised=0 meant_capitalised=1`},
	// ^g ga ar rg ge e$ against ^g ga ar ra ag ge e$: 5 pairs shared of 8. Keys KRJ and KRJ; Soundex G620 and G620.
	{"en", "garge door", "garage door", `kind_non_word=1 kind_split=0 kind_join=0 kind_rare_word=0 kind_real_word=0
		length_change=1 typed_length=5 levenshtein=1 levenshtein_oov=1 levenshtein_known=0 damerau=1 damerau_share=1/6 one_operation=1
		oov_change=-1 oov_to_known=1 known_to_oov=0 oov_split=0 more_frequent=1 jaccard=5/8 common_prefix=3 common_suffix=2
		first_letter_changed=0 letters_lost=0 letters_gained=0 has_digit=0 phonetic_distance=0 soundex_distance=0 consonant_distance=0
		key_distance=1 key_distance_dear_deletions=1 key_distance_dear_insertions=10 same_stem=0 same_ending=1
		query_words=ln2 is_first=1 is_last=0 after_number=0 typed_pairs_seen=0 meant_pairs_seen=1 trusted_pairs_gain=1 meant_lists=1 typed_lists=0`},
	// f is the key beside g. Keys KLR and FLR; Soundex G460 and F460.
	{"en", "oak gloor", "oak floor",
		`first_letter_changed=1 common_prefix=0 common_suffix=4 letters_lost=1 letters_gained=1
		key_distance=1 phonetic_distance=1 phonetic_share=1/3 soundex_distance=1 consonant_distance=1 is_first=0 is_last=1`},
	// a is three keys from f, so a deletion and an insertion are cheaper, unless either costs 10.
	{"en", "aloor", "floor", "key_distance=2 key_distance_dear_deletions=3 key_distance_dear_insertions=3"},
	{"en", "lampp", "lamp", "length_change=-1 key_distance=1 key_distance_dear_deletions=10 " +
		"key_distance_dear_insertions=1 consonant_distance=0"},
	{"en", "mosue", "mouse", "levenshtein=2 damerau=1 one_operation=1 damerau_share=1/5"},
	{"en", "wirles", "wireless", "levenshtein=2 damerau=2 one_operation=0"},
	{"en", "refrigeratr", "refrigerator", "common_prefix=6 common_suffix=1"},
	{"en", "mug knife", "mud knife",
		"kind_real_word=1 kind_non_word=0 levenshtein_known=1 levenshtein_oov=0 oov_change=0"},
	{"en", "drill", "drills",
		"known_to_oov=1 oov_change=1 more_frequent=0 same_stem=1 same_ending=0 typed_lists=1 meant_lists=0"},
	{"en", "mudknife", "mud knife",
		"kind_split=1 kind_non_word=0 spaces_inserted=1 spaces_deleted=0 oov_split=1 shortest_typed=8 shortest_meant=3"},
	{"en", "lap top", "laptop",
		"kind_join=1 spaces_deleted=1 spaces_inserted=0 oov_to_known=2 shortest_typed=3 shortest_meant=6"},
	// The catalog holds walnut once, and never wal nut.
	{"en", "wal nut", "walnut", "spacing_odds=ln2"},
	{"en", "walnut", "wal nut", "spacing_odds=ln0.5"},
	{"en", "wal nit", "walnut", "spacing_odds=0"},
	{"en", "18 voult", "18 volt", "after_number=1"},
	{"en", "drill1", "drill", "has_digit=1"},
	{"en", "refridgerator", "refrigerator", "typed_noise=1 oov_to_known=1"},
	// Labellers changed frig three times, twice to fridge, and never let it stand.
	{"en", "frig", "fridge", "rewrite_count=ln3 rewrite_others=ln2 rewrite_share=2/3.5"},
	{"en", "wirless oak mouse 蓝牙 lampp", "wireless oak mouse 蓝牙 lampp",
		"others_mended=1/4 others_foreign=1/4 query_words=ln5"},
	{"en", "蓝牙 garge 耳机", "蓝牙 garage 耳机", "neighbours_unknown=2 others_foreign=1"},
	// A candidate is the sum of its edits.
	{"en", "garge door openr", "garage door opener",
		"kind_non_word=2 levenshtein=2 typed_length=10 is_first=1 is_last=1"},
	{"en", "break pads", "break pad", "kind_ending=1 kind_real_word=0"},
	{"ru", "ghbdtn", "привет", "kind_layout=1 kind_non_word=0"},
	{"ru", "кто то", "кто-то", "kind_join=1 spaces_deleted=0 hyphen_odds=3.2"}, // ln(12.5/0.5), stored in tenths
	{"en", "mosue", "mouse", "swaps=1 only_doubling=0 start_cut=0"},
	{"en", "drrill", "drill", "swaps=0 only_doubling=1"},
	{"en", "dddrill", "drill", "start_cut=2"},
	{"en", "tom koller seat", "tom kohler seat", `typed_attested=1 typed_commonness=1 meant_commonness=2 typed_spoken=2
		meant_spoken=5 typed_personal_name=1 meant_personal_name=0 typed_known_name=0 meant_known_name=1
		after_given_name=1/2 before_family_name=1/4`},
	{"en", "seat kohler tom", "seat koller tom", `typed_personal_name=0 meant_personal_name=1 typed_known_name=1
		meant_known_name=0 after_given_name=0 before_family_name=0`},
	{"en", "tomseat", "tom seat", "typed_attested=0 meant_commonness=1"},
	// Of 9 words in -ка, 8 have a form in -ком. With 5 added below, that is 8/14, stored in 255ths.
	{"inflected", "молотком", "молотка", `typed_regular=145/255 typed_regular_catalog=145/255 typed_lemmas=145/255
		typed_lemma_stem=6 other_form=145/255 only_other_form=145/255`},
	{"inflected", "молатком", "молотка", "typed_regular=0 typed_lemma_stem=0 other_form=145/255 only_other_form=0"},
	// Of 5 items, 3 hold phone and 2 hold case, so chance would give 6/5 of them both. 2 have both.
	{"phones", "phone cane", "phone case", `query_hits_gained=1 hits_lift=ln5/3 typed_in_catalog=1 meant_in_catalog=1
		around_found=1 around_missing=0`},
	{"phones", "cheap phone cane", "cheap phone case", "query_hits_gained=0 around_found=1 around_missing=1"},
	{"phones", "phone case", "phone cause", "query_hits_gained=-1 hits_lift=0 meant_in_catalog=0"},
	{"en", "garge", "garage", "site_catalog=1 site_log=1 site_hunspell=0 site_inflected=0 site_compounds=0"},
	{"de", "tich", "tisch", "site_log=0 site_hunspell=1 site_inflected=1 site_compounds=1"},
}

// patternRows holds, for each spelling pattern, a typo that it explains once.
var patternRows = map[string]string{
	"en": `doubled_letter:lader>ladder vowel_for_vowel:seperate>separate ie_ei:cieling>ceiling silent_e:hos>hose
		vowel_pair:heter>heater like_consonant:fone>phone silent_consonant:rench>wrench`,
	"ru": `unstressed_vowel:малоко>молоко vowel_after_husher:машына>машина tsy_tsi:цырк>цирк yva_ova:пробывать>пробовать
		oro_olo:карова>корова reversed_e_for_ye:проэкт>проект tsa_tse:полотенца>полотенце pre_pri:превет>привет
		reversed_e_for_i:экра>икра ye_for_yo:егурт>йогурт voicing:зуп>зуб silent_consonant:лесница>лестница khk_gk:мяхкий>мягкий
		doubled_consonant:вана>ванна soft_hard_sign:подьезд>подъезд soft_sign_fourth_last:малчик>мальчик tsya:учиться>учится`,
	"es": `accent:movil>móvil tilde:nino>niño b_v:baso>vaso silent_h:uevo>huevo s_c_z:sapato>zapato ll_y:yave>llave
		g_j:jente>gente c_k_qu:keso>queso r_rr:pero>perro m_n:canpo>campo`,
}

func number(t *testing.T, text string) float64 {
	if argument, ok := strings.CutPrefix(text, "ln"); ok {
		return math.Log(number(t, argument))
	}
	if above, below, ok := strings.Cut(text, "/"); ok {
		return number(t, above) / number(t, below)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestValuesWorkedOutByHand(t *testing.T) {
	for _, row := range byHand {
		values := between(withAttested(shops[row.language].Dictionary(t)), generous(), row.query, row.candidate)
		for field := range strings.FieldsSeq(row.values) {
			name, want, _ := strings.Cut(field, "=")
			if got, ok := values[name]; !ok || math.Abs(float64(got)-number(t, want)) > 1e-3 {
				t.Errorf("%q to %q: %s is %g (%t), want %s", row.query, row.candidate, name, got, ok, want)
			}
		}
	}
}

func TestSpellingPatterns(t *testing.T) {
	for language, rows := range patternRows {
		dict := shops[language].Dictionary(t)
		for row := range strings.FieldsSeq(rows) {
			name, words, _ := strings.Cut(row, ":")
			typed, meant, _ := strings.Cut(words, ">")
			if got := between(dict, generous(), typed, meant)["pattern_"+name]; got != 1 {
				t.Errorf("%s: got %g", row, got)
			}
			if got := between(dict, generous(), meant+"7", meant)["pattern_"+name]; got != 0 {
				t.Errorf("%s: a stray digit counts %g", row, got)
			}
		}
	}
}

func TestTheQueryItselfIsTheZeroVector(t *testing.T) {
	for name, value := range between(tiny.English.Dictionary(t), generous(), "garge dor", "garge dor") {
		if value != 0 {
			t.Errorf("%s is %g", name, value)
		}
	}
}

func TestEveryFeatureIsDescribedAndTested(t *testing.T) {
	tested := map[string]bool{}
	for name := range formulas() {
		tested[name] = true
	}
	for name := range phraseValues {
		tested[name] = true
	}
	for _, name := range hitFeatures {
		tested[name] = true
	}
	for _, row := range byHand {
		for field := range strings.FieldsSeq(row.values) {
			name, value, _ := strings.Cut(field, "=")
			tested[name] = tested[name] || value != "0"
		}
	}
	for language := range patternRows {
		seen := map[string]bool{}
		for _, f := range features.WithPatterns(shops[language].Dictionary(t).Pack.PatternNames()) {
			if !tested[f.Name] && !strings.Contains(" "+strings.Join(strings.Fields(patternRows[language]), " "),
				" "+strings.TrimPrefix(f.Name, "pattern_")+":") {
				t.Errorf("%s: %s has no value in byHand, formulas or patternRows", language, f.Name)
			}
			if seen[f.Name] || f.Group == "" || f.About == "" {
				t.Errorf("%s: %+v is repeated or not described", language, f)
			}
			seen[f.Name] = true
		}
	}
}
