module github.com/spellrank/spellrank

go 1.26
