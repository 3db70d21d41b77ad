# The servers of .ci/run. The three that the tests share are its own, and keep their files in memory, because the
# tests create hundreds of databases. A test of what survives a crash starts a server of its own, on disk.

servers=$(mktemp -d -p /dev/shm passkey-ci.XXXXXX)
# Debian has no MongoDB. The tests start it as a user who must be able to read this folder.
mongodb=/opt/passkey-ci-mongodb
# Debian has no geckodriver either, which is the WebDriver server for Firefox.
geckodriver=/opt/passkey-ci-geckodriver
export PATH=$PATH:$mongodb/bin:$geckodriver/bin

read -r mysql_port postgres_port redis_port < <(
  node --print "[1, 2, 3].map(() => net.createServer().listen(0).unref().address().port).join(' ')"
)
export TEST_MYSQL_URL=mysql://passkey_ci:passkey_ci@127.0.0.1:$mysql_port/information_schema
export TEST_POSTGRES_URL=postgres://passkey_ci:passkey_ci@127.0.0.1:$postgres_port/postgres
export TEST_REDIS_URL=redis://127.0.0.1:$redis_port

# The arguments are further Debian packages.
install_servers() {
  local package missing=()
  for package in mariadb-server galera-4 postgresql redis-server pgbouncer chromium firefox-esr "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  if ((${#missing[@]})); then
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" || return
  fi
  command -v mongod || install_from_conda_forge mongodb "$mongodb" || return
  command -v geckodriver || install_from_conda_forge geckodriver "$geckodriver"
}

install_from_conda_forge() {
  micromamba create --quiet --yes --prefix "$2" --override-channels --channel conda-forge "$1"
}

start_servers() {
  chmod 755 "$servers" && start_mariadb && start_postgres &&
    redis-server --daemonize yes --bind 127.0.0.1 --port "$redis_port" --save '' \
      --dir "$servers" --pidfile "$servers/redis.pid" &&
    wait_for redis-cli -p "$redis_port" ping
}

start_mariadb() {
  local data=$servers/mariadb
  mariadb-install-db --user=mysql --datadir="$data" --skip-test-db || return
  setsid -f /usr/sbin/mariadbd --user=mysql --datadir="$data" --socket="$data/socket" --pid-file="$data/pid" \
    --bind-address=127.0.0.1 --port="$mysql_port" --innodb-use-native-aio=0 </dev/null &>"$servers/mariadb.log"
  wait_for mariadb-admin --socket="$data/socket" ping || { cat "$servers/mariadb.log" && return 1; }
  mariadb --socket="$data/socket" -e "CREATE USER passkey_ci@'127.0.0.1' IDENTIFIED BY 'passkey_ci';
    GRANT ALL ON \`passkey\_test\_%\`.* TO passkey_ci@'127.0.0.1';"
}

start_postgres() {
  local data=$servers/postgres programs
  programs=$(ls -dv /usr/lib/postgresql/*/bin | tail -n 1)
  # Autovacuum is off because the tests' account may not end its worker, and so could not drop a database then.
  install -d -o postgres "$data" &&
    as_postgres "$programs/initdb" --auth=trust --locale=C.UTF-8 "$data" &&
    as_postgres "$programs/pg_ctl" start --wait -D "$data" -l "$data/log" \
      -o "-h 127.0.0.1 -p $postgres_port -k $data -c autovacuum=off" &&
    as_postgres psql -h "$data" -p "$postgres_port" -c "CREATE ROLE passkey_ci LOGIN CREATEDB PASSWORD 'passkey_ci'"
}

stop_servers() {
  local file
  for file in "$servers"/{mariadb/pid,postgres/postmaster.pid,redis.pid}; do
    [[ ! -f $file ]] || kill -KILL "$(head -n 1 "$file")" || true
  done
  rm -rf "$servers" || true
}

as_postgres() {
  (cd / && runuser -u postgres -- "$@")
}

wait_for() {
  for _ in {1..300}; do
    "$@" &>/dev/null && return
    sleep 0.2
  done
  echo "No answer to: $*" >&2
  return 1
}
