#!/usr/bin/env bash
# Installs the clients that `npm run test:interop` runs: npm packages into this folder, and the rest from Debian.
set -euo pipefail
cd "$(dirname "$0")"

debian=(mariadb-client mydumper python3-pymysql python3-mysqldb python3-sqlalchemy python3-alembic python3-django php-cli php-mysql libmariadb-java)
debian+=(chromium fonts-dejavu-core)
command -v javac >/dev/null || debian+=(default-jdk-headless)

as_root=()
((EUID == 0)) || as_root=(sudo)

missing=()
for package in "${debian[@]}"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
if ((${#missing[@]})); then
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

# These are only unpacked, since installing them would start services.
downloads=$(mktemp -d)
trap 'rm -rf "$downloads"' EXIT
download() { (cd "$downloads" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@"); }
unpack() {
  local folder=$1
  shift
  [[ -d $folder ]] && return
  download "$@" || { "${as_root[@]}" apt-get update -qq && download "$@"; }
  for package in "$downloads"/*.deb; do dpkg -x "$package" "$downloads/root" && rm "$package"; done
  mv "$downloads/root" "$folder"
}
unpack applications wordpress wordpress-theme-twentytwentythree adminer
# Newer releases of Debian have promtool in a package of its own.
unpack monitoring prometheus prometheus-mysqld-exporter $(apt-cache pkgnames promtool)

# No install scripts: Prisma's would download its migration engine.
[[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --ignore-scripts --no-audit --no-fund
