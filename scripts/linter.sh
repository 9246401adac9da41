# Sourced by scripts/test and .ci/run: the linter, at the version that the code is clean under.

linter_version=2.15.0

# install_linter puts that version of golangci-lint on PATH.
install_linter() {
	local tools=${XDG_CACHE_HOME:-$HOME/.cache}/cahier-tools
	PATH=$tools:$PATH
	if [[ $(golangci-lint version --short 2>/dev/null) != "$linter_version" ]]; then
		echo "Building golangci-lint $linter_version into $tools" >&2
		GOBIN=$tools go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$linter_version"
		hash -r
	fi
}
