# Sourced by scripts/test and scripts/bench: the Debian packages that they need.

jupyter_packages=(jupyter-notebook python3-jupyter-client python3-nbclient python3-nbformat
	python3-jupyter-kernel-test python3-venv)
page_packages=(chromium poppler-utils katex fonts-dejavu-core)
peer_packages=(minisat cadical glpk-utils coinor-cbc qsopt-ex toulbar2 minizinc flatzinc z3 time procps)

# install_packages installs those of its arguments that are missing.
install_packages() {
	if ! command -v dpkg-query >/dev/null; then
		echo "This is not Debian or Ubuntu, so nothing is installed. Have the equivalents of: $*" >&2
		return
	fi
	local package missing=() as_root=()
	for package in "$@"; do
		if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
			missing+=("$package")
		fi
	done
	((${#missing[@]})) || return 0
	if ((EUID != 0)); then
		if ! command -v sudo >/dev/null; then
			echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
			return 1
		fi
		as_root=(sudo)
	fi
	echo "Installing ${missing[*]}" >&2
	"${as_root[@]}" apt-get update -qq >&2
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}
