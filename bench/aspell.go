package main

import (
	"bufio"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

func (b *benchmark) prepareAspell(s *system) error {
	if b.command("aspell", "-a", "-l", "en_US").Run() != nil {
		return notInstalled("install it with `apt-get install aspell aspell-en`")
	}
	s.start = func() (corrector, error) { return b.startAspell() }
	return nil
}

func (b *benchmark) prepareShopAspell(s *system) error {
	if err := b.prepareAspell(s); err != nil {
		return err
	}
	words, err := b.shopWords()
	if err != nil {
		return err
	}
	dictionary := b.path("shop.rws")
	create := b.command("aspell", "--lang=en", "create", "master", dictionary)
	create.Stdin = strings.NewReader(strings.Join(slices.Sorted(maps.Keys(words)), "\n") + "\n")
	s.start = func() (corrector, error) { return b.startAspell("--master=" + dictionary) }
	return runQuietly(create)
}

func (b *benchmark) startAspell(flags ...string) (corrector, error) {
	p, err := startPipe(b.command("aspell", append([]string{"-a", "-l", "en_US"}, flags...)...))
	if err == nil {
		p.prefix, p.readAnswer = "^", readAspell // the mark keeps a query from being read as a command
	}
	return p, err
}

// aspellMiss matches `& word count offset: first, second`. The offset counts characters, and the line's mark too.
var aspellMiss = regexp.MustCompile(`^& (\S+) \d+ (\d+): ([^,]+)`)

// readAspell reads a line a word, up to an empty one, and takes the first suggestion for each.
func readAspell(out *bufio.Reader, query string) (string, error) {
	var answer strings.Builder
	typed, copied := []rune(query), 0
	for {
		line, err := readLine(out, query)
		if line == "" || err != nil {
			return answer.String() + string(typed[copied:]), err
		}
		if miss := aspellMiss.FindStringSubmatch(line); miss != nil {
			offset, _ := strconv.Atoi(miss[2])
			if start, end := offset-1, offset-1+utf8.RuneCountInString(miss[1]); start >= copied && end <= len(typed) {
				answer.WriteString(string(typed[copied:start]) + miss[3])
				copied = end
			}
		}
	}
}
