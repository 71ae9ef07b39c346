package main

import (
	"bufio"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

func (b *bench) aspell() (system, error) { return b.aspellWith() }

func (b *bench) aspellWith(flags ...string) (system, error) {
	language := b.set.language()
	if language == "en" {
		language = "en_US"
	}
	flags = append([]string{"-a", "--encoding=utf-8", "-l", language}, flags...)
	if b.command("aspell", flags...).Run() != nil {
		return system{}, unavailable("install it with `apt-get install aspell aspell-" + b.set.language() + "`")
	}
	return system{start: func() (process, error) {
		p, err := startPipe(b.command("aspell", flags...))
		if err == nil {
			p.prefix, p.readAnswer = "^", readAspell // the mark keeps a query from being read as a command
		}
		return p, err
	}}, nil
}

var englishWord = regexp.MustCompile(`[a-z]+(?:'[a-z]+)?`)

// siteAspell has the words of the set for its dictionary.
func (b *bench) siteAspell() (system, error) {
	if b.set.language() != "en" {
		return system{}, unavailable("it is set up for English only")
	}
	_, missing := b.aspell()
	lines, err := b.set.cleanText()
	if err := cmp.Or(missing, err); err != nil {
		return system{}, err
	}
	words := englishWord.FindAllString(strings.ToLower(strings.Join(lines, "\n")), -1)
	slices.Sort(words)
	create := b.command("aspell", "--lang=en", "create", "master", b.path("site.rws"))
	create.Stdin = strings.NewReader(strings.Join(slices.Compact(words), "\n") + "\n")
	if err := runQuietly(create); err != nil {
		return system{}, err
	}
	return b.aspellWith("--master=" + b.path("site.rws"))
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
