package main

import (
	_ "embed"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed LucenePeer.java
var luceneSource []byte

// lucene takes Lucene and Java from OpenSearch's installation, so that both peers are of one version.
func (b *bench) lucene() (system, error) {
	if err := b.findOpenSearch(); err != nil {
		return system{}, err
	}
	jars, err := filepath.Glob(filepath.Join(b.openSearchHome(), "lib", "lucene-*.jar"))
	if err != nil {
		return system{}, err
	}
	classPath := strings.Join(append(jars, b.folder), string(filepath.ListSeparator))
	source := b.path("LucenePeer.java")
	if err := os.WriteFile(source, luceneSource, 0o644); err != nil {
		return system{}, err
	}
	if err := runQuietly(b.command(filepath.Join(b.javaHome(), "bin", "javac"), "-cp", classPath, source)); err != nil {
		return system{}, err
	}
	java := func(verb string) *exec.Cmd {
		// Without a limit, the heap's size would follow the machine's memory and not the need.
		return b.command(filepath.Join(b.javaHome(), "bin", "java"), "-Xmx128m", "-cp", classPath, "LucenePeer", verb,
			b.path("lucene-index"))
	}
	lines, err := b.set.cleanText()
	if err != nil {
		return system{}, err
	}
	index := java("index")
	index.Stdin = strings.NewReader(strings.Join(lines, "\n"))
	return system{staysUp: true, start: func() (process, error) { return startPipe(java("correct")) }}, runQuietly(index)
}
