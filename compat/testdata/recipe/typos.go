// Command typos reads clean lines, and writes pairs of a query and the line that it stands for. Two queries in three
// have a synthetic typo. Its argument is the number of pairs.
package main

import (
	"bufio"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func main() {
	count, err := strconv.Atoi(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	var lines []string
	for scanner := bufio.NewScanner(os.Stdin); scanner.Scan(); {
		lines = append(lines, strings.ToLower(scanner.Text()))
	}
	random, seen := rand.New(rand.NewPCG(uint64(count), 0)), map[string]bool{}
	for len(seen) < count {
		words := strings.Fields(lines[random.IntN(len(lines))])
		words = words[random.IntN(max(len(words)-1, 1)):]
		meant := strings.Join(words[:min(len(words), 1+random.IntN(4))], " ")
		query := meant
		if len([]rune(meant)) >= 5 && random.IntN(3) > 0 {
			query = mistype(random, meant)
		}
		if !seen[query] {
			seen[query] = true
			fmt.Printf("%s\t%s\n", query, meant)
		}
	}
}

// mistype makes one slip in a line, unless it falls on a digit or a sign.
func mistype(random *rand.Rand, line string) string {
	text := []rune(line)
	at, other := 1+random.IntN(len(text)-2), text[random.IntN(len(text))]
	if slices.ContainsFunc([]rune{text[at-1], text[at], text[at+1], other}, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return line
	}
	switch random.IntN(6) {
	case 0:
		text = slices.Delete(text, at, at+1)
	case 1:
		text = slices.Insert(text, at, other)
	case 2:
		text[at] = other
	case 3:
		text[at], text[at+1] = text[at+1], text[at]
	case 4:
		text = slices.Insert(text, at, ' ')
	case 5:
		return strings.Replace(line, " ", "", 1)
	}
	return string(text)
}
