package eval

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Catalog judges the completion of a site's own titles, without any model.
type Catalog struct {
	// Items has the most popular first.
	Items []Item
	// holders lists the items of each word.
	holders map[string][]int
}

// Item has its title as its first text.
type Item struct {
	Texts      []string
	Popularity float64
}

// ReadCatalog reads a catalog as training does.
func ReadCatalog(path string, o input.Options) (*Catalog, error) {
	c := &Catalog{holders: map[string][]int{}}
	err := input.Items(path, o, func(texts []string, popularity float64) error {
		if o.PopularityColumn == "" {
			popularity = 0
		}
		for _, word := range strings.Fields(text.Plain(strings.Join(texts, " "))) {
			c.holders[word] = append(c.holders[word], len(c.Items))
		}
		c.Items = append(c.Items, Item{slices.Clone(texts), popularity})
		return nil
	})
	slices.SortStableFunc(c.Items, func(a, b Item) int { return cmp.Compare(b.Popularity, a.Popularity) })
	return c, err
}

var subtitle, longWord = regexp.MustCompile(`\s*[(:].*`), regexp.MustCompile(`(\pL\pL)(\pL)(\pL)(\pL.*)`)

// Unfinished returns the 2,000 most popular titles, less what follows a colon or a bracket, typed to 60% of their
// length: as they are, and with two letters swapped. Those of fewer than three words are left out.
func (c *Catalog) Unfinished() (cut []input.Pair) {
	const most, leastWords, typedShare = 2000, 3, 0.6
	seen := map[string]bool{}
	for _, item := range c.Items[:min(len(c.Items), most)] {
		title := strings.ToLower(subtitle.ReplaceAllString(item.Texts[0], ""))
		if seen[title] || len(strings.Fields(title)) < leastWords {
			continue
		}
		seen[title] = true
		letters := []rune(title)
		typed := string(letters[:int(typedShare*float64(len(letters)))])
		cut = append(cut, input.Pair{Query: typed, Accepted: []string{title}})
		if swapped := longWord.ReplaceAllString(typed, "$1$3$2$4"); swapped != typed {
			cut = append(cut, input.Pair{Query: swapped, Accepted: []string{title}})
		}
	}
	return cut
}

// Finding returns the percentage of completions whose words, just as they are spelt, all stand in some item.
func (c *Catalog) Finding(completions [][]string) float64 {
	all, finding := slices.Concat(completions...), 0
	for _, completion := range all {
		words := strings.Fields(text.Plain(completion))
		holdsAll := func(item int) bool {
			return !slices.ContainsFunc(words, func(word string) bool {
				_, holds := slices.BinarySearch(c.holders[word], item)
				return !holds
			})
		}
		if len(words) > 0 && slices.ContainsFunc(c.holders[words[0]], holdsAll) {
			finding++
		}
	}
	return 100 * float64(finding) / float64(max(len(all), 1))
}
