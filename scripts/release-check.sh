#!/usr/bin/env bash
# Checks that Spellrank works outside its checkout: from an archive, from `go install`, and as a library.
# It releases a copy of the work tree to a temporary git repository. It needs Go, git and curl.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/spellrank/spellrank
version=v0.0.1
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || kill "$server"; rm -rf "$work"' EXIT

fail() {
	echo "release-check: $*" >&2
	exit 1
}

# expect TEXT COMMAND... fails unless the command succeeds and prints the text.
expect() {
	local output
	output=$("${@:2}" 2>&1) || fail "${*:2} failed: $output"
	[[ $output == *"$1"* ]] || fail "${*:2} printed \"$output\", without \"$1\""
}

# main_job PREFIX runs the three programs whose paths start so, in a new folder, which it leaves current.
main_job() {
	local program url=
	cd "$(mktemp -d "$work/job.XXXXXX")"
	for program in trainer serve; do
		expect "$version" "$1$program" --version
	done
	expect "wireless mouse" "$1trainer" correct <<<"wirless mouse"

	# No general model knows this brand, so only the trained one can mend it.
	{ cat "$work"/inputs/catalog.txt && printf 'Quorvanto %s\n' "garden hose" "hose reel" "lawn sprinkler" "spray nozzle" "rake"; } >catalog.txt
	expect "skipped 0" "$1annotations" import "$work/inputs/pairs.tsv" --db labels.db
	"$1annotations" export --db labels.db >pairs.tsv
	expect "Wrote shop.spellrank" "$1trainer" train --lang en --catalog catalog.txt --pairs pairs.tsv --out shop.spellrank
	expect "quorvanto garden hose" "$1trainer" correct --model shop.spellrank <<<"quorvnato garden hose"

	: >serve.log
	"$1serve" --model shop.spellrank --addr 127.0.0.1:0 2>serve.log &
	server=$!
	for _ in {1..300}; do
		url=$(grep -Eo -m1 'http://127\.0\.0\.1:[0-9]+' serve.log) && break
		sleep 0.1
	done
	[[ $url ]] || fail "serve did not start: $(cat serve.log)"
	expect '"correction":"quorvanto garden hose"' curl -sSf --noproxy '*' "$url/rank" -H 'Content-Type: application/json' -d '{"query": "quorvnato garden hose"}'
	kill "$server"
	wait "$server" || fail "serve did not end cleanly: $(cat serve.log)"
	server=
}

cd "$root"
mkdir "$work/source" "$work/library"
cp -R trainer/sample "$work/inputs"
git ls-files -z --cached --others --exclude-standard | while IFS= read -r -d '' file; do
	[[ ! -e $file ]] || printf '%s\0' "$file"
done | tar -cf - --null -T - | tar -xf - -C "$work/source"

echo "From an archive" >&2
target=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
VERSION=$version TARGETS=$target OUT=$work/dist "$work/source/scripts/dist.sh" >/dev/null

export GIT_CONFIG_GLOBAL=$work/gitconfig GIT_ALLOW_PROTOCOL=file
git config --global "url.file://$work/spellrank.git.insteadOf" "https://$module"
git config --global user.name "Release check"
git config --global user.email "release-check@example.invalid"
git init -q --bare -b main "$work/spellrank.git"
release() { git --git-dir "$work/spellrank.git" --work-tree "$work/source" -C "$work/source" "$@"; }
release add --force .
release commit -qm "Release"
release tag "$version"
rm -r "$work/source" # so that nothing can depend on it

cd "$work/dist"
if command -v sha256sum >/dev/null; then expect OK sha256sum -c SHA256SUMS; else expect OK shasum -a 256 -c SHA256SUMS; fi
tar -xzf ./*.tar.gz
unpacked=$work/dist/spellrank-$version-${target/\//-}
for file in LICENSE NOTICE NOTICE-SCOWL README.md CHANGELOG.md docs/install.md spark/spellrank_spark.py licenses/go/LICENSE licenses/golang.org/x/text/LICENSE; do
	[[ -s $unpacked/$file ]] || fail "the archive lacks $file"
done
main_job "$unpacked/spellrank-"

# The invented version must not stay in the real module cache, which instead serves the dependencies to a temporary one.
# -trimpath lets these builds reuse what the archive's build compiled.
GOPROXY="file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)"
export GOPROXY GOMODCACHE=$work/modules GOBIN=$work/bin GOFLAGS="-modcacherw -trimpath" CGO_ENABLED=0
export GOPRIVATE=${module%/*} GONOPROXY=${module%/*} GONOSUMDB=${module%/*}

echo "From go install" >&2
expect "" go install "$module"/{trainer,serve,annotations}@"$version"
main_job "$GOBIN/"
model=$PWD/shop.spellrank

echo "As a library" >&2
cd "$work/library"
cat >main.go <<'GO'
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/spellrank/spellrank"
)

func main() {
	corrector, err := spellrank.Open(os.Args[2:]...)
	if err != nil {
		log.Fatal(err)
	}
	defer corrector.Close()
	correction, err := corrector.Correct(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spellrank.Version(), correction)
}
GO
expect "" go mod init example.com/shop
expect "" go get "$module@$version"
expect "" go build
expect "$version wireless mouse" ./shop "wirless mouse"
expect "$version quorvanto garden hose" ./shop "quorvnato garden hose" "$model"
echo "The release works in all three ways." >&2
