#!/usr/bin/env bash
# Builds the release archives and their checksums. Settings, from the environment:
#   VERSION  what --version prints. Default: git describe.
#   TARGETS  such as "linux/amd64 windows/arm64". Default: Linux, macOS and Windows on both.
#   OUT      the folder to write to. Default: dist in the checkout.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
version=${VERSION:-$(git -C "$root" describe --tags --always --dirty 2>/dev/null || echo devel)}
targets=${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}
out=$(mkdir -p "${OUT:-$root/dist}" && cd "${OUT:-$root/dist}" && pwd)
module=github.com/spellrank/spellrank
programs=(trainer serve annotations)

fail() {
	echo "dist: $*" >&2
	exit 1
}

# copy_licences FOLDER copies the licence files of Go, and of each module that the programs link.
copy_licences() {
	local path folder
	mkdir -p "$1/go"
	cp "$(go env GOROOT)/LICENSE" "$1/go/" || fail "this Go installation has no LICENSE file; use one from go.dev"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "${programs[@]/#/./}" | sort -u |
		while read -r path folder; do
			[[ $path ]] || continue
			mkdir -p "$1/$path"
			find "$folder" -maxdepth 1 -type f ! -name '*.go' \
				\( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) -exec cp {} "$1/$path/" \;
			[[ $(find "$1/$path" -maxdepth 1 -type f) ]] || fail "$path has no licence file"
		done
}

[[ $version =~ ^[A-Za-z0-9._+-]+$ ]] || fail "VERSION may hold only letters, digits and . _ + -"
for target in $targets; do
	go tool dist list | grep -Fx "$target" >/dev/null || fail "TARGETS: Go cannot build for $target"
	[[ $target != windows/* ]] || command -v zip >/dev/null || fail "Windows archives need zip"
done

cd "$root"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
archives=()
for target in $targets; do
	export CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/}
	name=spellrank-$version-$GOOS-$GOARCH
	folder=$stage/$name
	echo "building $name" >&2
	mkdir -p "$folder/spark" "$folder"/examples/{python,javascript}
	cp -R LICENSE NOTICE NOTICE-SCOWL README.md CHANGELOG.md docs "$folder/"
	cp examples/python/*.{py,txt} "$folder/examples/python/"
	cp examples/javascript/*.{js,json} "$folder/examples/javascript/"
	cp spark/spellrank_spark.py "$folder/spark/"
	copy_licences "$folder/licenses"
	for program in "${programs[@]}"; do
		go build -trimpath -ldflags "-s -w -X $module.version=$version" -o "$folder/spellrank-$program$(go env GOEXE)" "./$program"
	done
	chmod -R u+w,go+rX "$folder" # the module cache's files are read-only
	if [[ $GOOS == windows ]]; then
		archives+=("$name.zip")
		(cd "$stage" && zip -qrX "$name.zip" "$name")
	else
		archives+=("$name.tar.gz")
		COPYFILE_DISABLE=1 tar -C "$stage" --owner=0 --group=0 --numeric-owner -czf "$stage/$name.tar.gz" "$name"
	fi
	rm -r "$folder"
done

cd "$stage"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi >SHA256SUMS
mv "${archives[@]}" SHA256SUMS "$out/"
cat "$out/SHA256SUMS"
