#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder's image.
set -euo pipefail
cd "${AUTOGRADER_ROOT:-/autograder}/source"
chmod +x cahier

# Any Go as new as the one that built Cahier will do. Ubuntu's own is too old.
wanted=@GO@
found=$(GOTOOLCHAIN=local go env GOVERSION 2>/dev/null || echo go0)
if [ "$(printf '%s\n' "$wanted" "$found" | sort -V | head -n 1)" = "$wanted" ]; then
	ln -sfn "$(GOTOOLCHAIN=local go env GOROOT)" go
else
	if ! command -v curl >/dev/null; then
		apt-get update
		apt-get install -y curl ca-certificates
	fi
	address="${GO_DOWNLOADS:-https://dl.google.com/go}/$wanted.linux-amd64.tar.gz"
	curl -fsSL --retry 3 -o go.tar.gz "$address"
	echo "$(curl -fsSL --retry 3 "$address.sha256")  go.tar.gz" | sha256sum --check
	tar -xzf go.tar.gz
	rm go.tar.gz
fi

# Grading the model answers fills the cache, and fails now, not in front of a
# student, if code cannot be confined here.
export CAHIER_GO="$PWD/go/bin/go" CAHIER_CACHE="${CAHIER_CACHE:-$PWD/cache}" GOCACHE="${GOCACHE:-$PWD/go-cache}"
./cahier grade rehearsal --autograde --course course --out rehearsal.json @FLAGS@
grep -m 1 '"score"' rehearsal.json
