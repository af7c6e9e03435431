#!/usr/bin/env bash
# Runs a study on three silos in network namespaces of their own, over mutual TLS, cuts one off in mid-run,
# and checks that the tables equal those of a local run.
# Usage, as root on Linux: partition-check.sh STUDY [OPTIONS OF grid run]
set -euo pipefail
folder=$(mktemp -d)
source "$(dirname "$0")/services.sh"
net=10.213.0

# The script runs in a namespace of its own too, so the machine's network is left as it is.
if [ -z "${GRID_NAMESPACE:-}" ]; then
  rmdir "$folder"
  export GRID_NAMESPACE=grid-$$
  trap 'for name in "" -1 -2 -3; do ip netns delete "$GRID_NAMESPACE$name" 2>/dev/null || true; done' EXIT
  for name in "" -1 -2 -3; do ip netns add "$GRID_NAMESPACE$name"; done
  ip netns exec "$GRID_NAMESPACE" bash "$0" "$@"
  exit
fi

trap 'stop_services KILL; rm -rf "$folder"' EXIT
ip link set lo up
ip link add switch type bridge
ip address add $net.254/24 dev switch
ip link set switch up
"$GRID" certs --output "$folder/certs" >/dev/null
"$GRID" run "$@" --name check --store "$folder/local.db" --format csv >"$folder/local.csv"
start_services $net.254 5432 6379

for silo in 1 2 3; do
  ip link add "port$silo" type veth peer name eth0 netns "$GRID_NAMESPACE-$silo"
  ip link set "port$silo" master switch up
  ip -n "$GRID_NAMESPACE-$silo" address add "$net.$silo/24" dev eth0
  ip -n "$GRID_NAMESPACE-$silo" link set eth0 up
  ip -n "$GRID_NAMESPACE-$silo" link set lo up
  start_silo "silo$silo" ip netns exec "$GRID_NAMESPACE-$silo" "$GRID" silo --address "$net.$silo" --threads 1 --certificate "$folder/certs/silo.pem"
done

export GRID_CLUSTER=$net.1:30000,$net.2:30000,$net.3:30000 GRID_CERTIFICATE=$folder/certs/client.pem
query() { psql "$store" -qAtc "$1"; }

# The store holds back all results after the first hundred until the cut, so that it comes in mid-run on any machine.
query "$(cat "$(dirname "$0")/store-gate.sql") INSERT INTO gate VALUES (100)"
"$GRID" run "$@" --name check --format csv >"$folder/cluster.csv" &
client=$!
until [ -n "$(query "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'")" ]; do kill -0 $client; sleep 0.1; done
ip link set port3 down
query 'DELETE FROM gate'
echo "Silo $net.3 is cut off."

wait $client
"$GRID" status check
cmp "$folder/local.csv" "$folder/cluster.csv"
echo "The tables are identical."
