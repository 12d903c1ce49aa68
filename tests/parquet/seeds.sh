#!/usr/bin/env bash
# Writes small Parquet files for the fuzzer to start from. Usage: seeds.sh FOLDER
set -euo pipefail
writer=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/write.js
cd "$1"

table="SELECT 'PEPTIDE' || chr(65 + i::INT % 5) AS peptidoform, 2::SMALLINT AS charge, 'run' || i // 5 AS run_file_name, i = 7 AS is_decoy,
  [{accession: 'P' || i % 2}] AS pg_accessions, [{label: 'LFQ', intensity: (1000 + i * i)::FLOAT}] AS intensities,
  nullif(i / 9999, 0) AS peptide_qvalue FROM range(20) AS rows(i)"
for codec in uncompressed snappy zstd gzip; do
  node "$writer" sql "COPY ($table) TO '$codec-v1' (FORMAT parquet, COMPRESSION $codec)" \
    "COPY ($table) TO '$codec-v2' (FORMAT parquet, COMPRESSION $codec, PARQUET_VERSION V2)"
done
for encoding in dictionary plain delta; do node "$writer" pages uncompressed-v1 "$encoding" UNCOMPRESSED "$encoding"; done
