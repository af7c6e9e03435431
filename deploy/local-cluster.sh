#!/usr/bin/env bash
# Brings up the cluster of compose.yaml as plain processes on loopback, until Ctrl-C. Its results are deleted when it stops.
# Usage: local-cluster.sh [SILOS] [--dashboard]
# Needs PostgreSQL, Redis and `grid` (or its path in GRID). BASE_PORT moves all ports but the dashboard's.
set -euo pipefail
folder=$(mktemp -d)
source "$(dirname "$0")/services.sh"
trap 'stop_services; rm -rf "$folder"' EXIT
trap 'exit 0' INT TERM
base=${BASE_PORT:-30000}

if [ "${2:-}" = --dashboard ]; then
  "$GRID" dashboard >"$folder/dashboard.log" 2>&1 &
  started+=($!)
  await "Ctrl-C" "$folder/dashboard.log" $!
  grep -E "Open|export" "$folder/dashboard.log"
  export OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:4317
fi

start_services 127.0.0.1 $((base + 200)) $((base + 201))
gateways=()
for ((silo = 0; silo < ${1:-3}; silo++)); do
  start_silo "silo$silo" "$GRID" silo --port $((base + 100 + silo)) --gateway-port $((base + silo)) --threads "${THREADS:-1}"
  gateways+=("127.0.0.1:$((base + silo))")
done

echo "The cluster is up, with its logs in $folder. Use it with:"
echo "  export GRID_CLUSTER=$(IFS=,; echo "${gateways[*]}")"
wait
