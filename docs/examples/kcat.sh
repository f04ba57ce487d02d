#!/bin/sh
# Sends a file of JSON forecasts with kcat, each keyed by its series.
# Usage: kcat.sh FORECASTS.jsonl [HOST:PORT]
set -eu
jq -r '[.series, tojson] | join("\t")' "$1" |
  kcat -P -b "${2:-localhost:9092}" -t kernelpool.forecasts -K '\t' -X enable.idempotence=true
