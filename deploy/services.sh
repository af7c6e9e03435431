# Shared by the scripts here: starts PostgreSQL, Redis and silos as plain processes, and stops them when the script ends.
# The caller sets `folder`, an empty folder that the postgres account can reach.

GRID=${GRID:-grid}
started=()
secret=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
PATH=$PATH:$(find /usr/lib/postgresql -name initdb -printf '%h\n' 2>/dev/null | sort -V | tail -1 || true)

# PostgreSQL refuses to run as root.
as_postgres() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- env PATH="$PATH" "$@"); else "$@"; fi
}

# start_services ADDRESS POSTGRES_PORT REDIS_PORT
start_services() {
  chmod 711 "$folder"
  install -d -m 700 "$folder/postgres"
  [ "$(id -u)" != 0 ] || chown postgres "$folder/postgres"
  as_postgres tee "$folder/postgres/password" <<<"$secret" >/dev/null
  as_postgres initdb -D "$folder/postgres/data" -U grid -A scram-sha-256 --pwfile="$folder/postgres/password" >/dev/null
  as_postgres tee -a "$folder/postgres/data/pg_hba.conf" <<<"host all grid samenet scram-sha-256" >/dev/null
  as_postgres pg_ctl start -s -w -D "$folder/postgres/data" -l "$folder/postgres/log" -o "-h $1 -p $2 -k $folder/postgres"
  redis-server - >"$folder/redis.log" <<<"bind $1
port $3
save \"\"
requirepass $secret" &
  redis=$!
  await "Ready to accept" "$folder/redis.log" $redis
  store=postgres://grid:$secret@$1:$2/postgres
  membership=redis://:$secret@$1:$3
}

# start_silo NAME COMMAND...: the passwords go by variable, where other users cannot see them.
start_silo() {
  local log=$folder/$1.log
  shift
  GRID_STORE=$store GRID_MEMBERSHIP=$membership "$@" 2>"$log" &
  started+=($!)
  await "is ready" "$log" $!
}

# await WORDS LOG PROCESS
await() {
  until grep -qs "$1" "$2"; do
    kill -0 "$3" 2>/dev/null || { cat "$2" >&2; exit 1; }
    sleep 0.2
  done
}

stop_services() {
  [ ${#started[@]} = 0 ] || { kill "-${1:-TERM}" "${started[@]}" 2>/dev/null || true; wait "${started[@]}" 2>/dev/null || true; }
  [ -z "${redis:-}" ] || kill "$redis" 2>/dev/null || true
  as_postgres pg_ctl stop -s -D "$folder/postgres/data" -m fast 2>/dev/null || true
}
