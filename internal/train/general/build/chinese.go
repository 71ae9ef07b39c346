package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train/general"
)

// chinese is the open data of Chinese. Each table holds the other fields of a row by its first.
type chinese struct {
	tables map[string]map[string][]string
	// words holds counts per billion, and uses those of the characters in either script.
	words, uses map[string]float64
}

// chineseLists gives each word list its share, and the power that its counts are raised to. THUOCL's come from corpora
// of many sizes, so they count for little.
var chineseLists = []struct {
	file         string
	share, power float64
}{{"jieba-words.txt", 0.5, 1}, {"tubelex-words.txt", 0.42, 1}, {"thuocl-words.txt", 0.08, 0.5}}

const (
	toSimplified, toTraditional = "opencc-TSCharacters.tsv", "opencc-STCharacters.tsv"
	pinyin, unihan              = "pinyin-chars.tsv", "unihan.tsv"
)

// buildChinese writes the general model of Chinese, and the table of characters of its pack.
func buildChinese(folder, modelPath, charactersPath string) error {
	c := chinese{map[string]map[string][]string{}, map[string]float64{}, map[string]float64{}}
	files := []string{toSimplified, toTraditional, pinyin, unihan}
	for _, list := range chineseLists {
		files = append(files, list.file)
	}
	for _, file := range files {
		data, err := os.ReadFile(filepath.Join(folder, file))
		if err != nil {
			return err
		}
		c.tables[file] = map[string][]string{}
		for line := range strings.Lines(string(data)) {
			if fields := strings.Split(strings.TrimRight(line, "\n"), "\t"); len(fields) > 1 && isChinese(fields[0]) {
				c.tables[file][fields[0]] = fields[1:]
			}
		}
	}
	if err := atomicfile.Write(modelPath, c.countWords().Write); err != nil {
		return err
	}
	return atomicfile.Write(charactersPath, c.writeCharacters)
}

func isChinese(word string) bool {
	return word != "" && len([]rune(word)) <= han.Longest && !strings.ContainsFunc(word, func(r rune) bool {
		return !han.Is(r)
	})
}

func (c *chinese) countWords() *general.Model {
	for _, list := range chineseLists {
		words, counts, total := slices.Sorted(maps.Keys(c.tables[list.file])), []float64{}, 0.0
		for i, word := range words {
			count, _ := strconv.ParseFloat(c.tables[list.file][word][0], 64)
			counts = append(counts, math.Pow(max(count, 1), list.power))
			total += counts[i]
		}
		for i, word := range words {
			c.words[word] += 1e9 * list.share * counts[i] / total
		}
	}
	m := &general.Model{}
	for _, word := range slices.Sorted(maps.Keys(c.words)) {
		m.Words = append(m.Words, general.Word{Text: word, Count: c.words[word]})
		for _, r := range word {
			c.uses[string(r)] += c.words[word]
			if simplified := c.simplified(string(r)); simplified != "" {
				c.uses[simplified] += c.words[word]
			}
		}
	}
	return m
}

// forms returns those that a table gives for a character.
func (c *chinese) forms(table, char string) []string {
	return slices.DeleteFunc(strings.Fields(strings.Join(c.tables[table][char], "")), func(form string) bool {
		return !isChinese(form)
	})
}

// simplified is empty for a character that simplified text has too.
func (c *chinese) simplified(char string) string {
	forms := c.forms(toSimplified, char)
	if len(forms) == 0 || slices.Contains(forms, char) {
		return ""
	}
	return cmp.Or(c.simplified(forms[0]), forms[0])
}

func (c *chinese) byUse(a, b string) int {
	return cmp.Or(cmp.Compare(c.uses[b], c.uses[a]), strings.Compare(a, b))
}

func (c *chinese) writeCharacters(w io.Writer) error {
	const mostCommon, perLine = 5500, 16
	lines, variants := map[string][]string{}, map[string][]string{}
	var simplified []string
	for _, char := range slices.SortedFunc(maps.Keys(c.tables[pinyin]), c.byUse) {
		if to := c.simplified(char); to != "" {
			lines["simplified"], variants[to] = append(lines["simplified"], char+to), append(variants[to], char)
		} else if c.uses[char] > 0 {
			simplified = append(simplified, char)
		}
		// These ranges hold the characters in everyday use: of JIS X 0208, GB 2312 and Big5.
		if encodedWithin(japanese.EUCJP, char, 0xB0A1, 0xCFFE) {
			kind := "only-japanese"
			if encodedWithin(simplifiedchinese.GBK, char, 0xB0A1, 0xF7FE) ||
				encodedWithin(traditionalchinese.Big5, char, 0xA440, 0xC6FE) || c.simplified(char) != "" {
				kind = "japanese"
			}
			lines[kind] = append(lines[kind], char)
		}
	}
	out := &strings.Builder{}
	out.WriteString("# `make general` builds this file from open data. NOTICE has the credits.\n")
	common := c.shapesOf(simplified[:min(len(simplified), mostCommon)])
	for _, char := range slices.Sorted(slices.Values(simplified)) {
		fmt.Fprintln(out, char, readings(c.tables[pinyin][char][0]), c.lookalikes(char, common))
		if forms := c.traditional(char, variants[char]); forms != "" {
			lines["traditional"] = append(lines["traditional"], char+forms)
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(lines)) {
		slices.Sort(lines[kind])
		for fields := range slices.Chunk(lines[kind], perLine) {
			fmt.Fprintln(out, kind, strings.Join(fields, " "))
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// traditional returns the forms of a character, of which variants holds those that are only traditional, the commonest
// first. Where the character is one of its own forms, the lists cannot tell its uses apart, so OpenCC's order decides.
func (c *chinese) traditional(char string, variants []string) string {
	listed := c.forms(toTraditional, char)
	if len(variants) == 0 || len(listed) == 0 {
		return ""
	}
	if listed[0] == char {
		return char + variants[0]
	}
	if slices.Contains(listed, char) {
		return variants[0] + char
	}
	return variants[0]
}

// encodedWithin reports whether an encoding writes a character as two bytes, each within those of first and last.
func encodedWithin(e encoding.Encoding, char string, first, last uint16) bool {
	code, err := e.NewEncoder().String(char)
	return err == nil && len(code) == 2 && byte(first>>8) <= code[0] && code[0] <= byte(last>>8) &&
		byte(first) <= code[1] && code[1] <= byte(last)
}

// readings writes the commonest few with a number for the tone: lǜ is lv4.
func readings(marked string) string {
	const most = 3
	var list []string
	for reading := range strings.SplitSeq(strings.ReplaceAll(norm.NFD.String(marked), "u\u0308", "v"), ",") {
		tone, letters := 5, ""
		for _, r := range reading {
			if at := slices.Index([]rune("\u0304\u0301\u030C\u0300"), r); at >= 0 {
				tone = at + 1
			} else if 'a' <= r && r <= 'z' {
				letters += string(r)
			}
		}
		list = append(list, letters+strconv.Itoa(tone))
	}
	return strings.Join(list[:min(len(list), most)], ",")
}
