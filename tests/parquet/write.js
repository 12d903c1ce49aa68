// Makes Parquet files with other people's writers.
//   node write.js sql STATEMENT...                  DuckDB: pages of the first version
//   node write.js pages TABLE OUT CODEC ENCODING    hyparquet-writer: small pages of the second version, in one row group
// TABLE is a Parquet file. ENCODING is dictionary, plain or delta.
"use strict";
const { readFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");

const ENCODINGS = {
  dictionary: () => undefined,
  plain: () => "PLAIN",
  delta: type => ({ BYTE_ARRAY: "DELTA_BYTE_ARRAY", INT32: "DELTA_BINARY_PACKED", INT64: "DELTA_BINARY_PACKED", BOOLEAN: "RLE" }[type]
    || (type && "BYTE_STREAM_SPLIT")),
};

async function runSql(...statements) {
  const { DuckDBInstance } = require("@duckdb/node-api");
  const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
  const connection = await database.connect();
  for (const statement of statements) await connection.run(statement);
}

async function rewritePages(source, filename, codec, encoding) {
  const { parquetMetadata, parquetReadObjects, parquetSchema } = await import("hyparquet");
  const { parquetWriteFile } = await import("hyparquet-writer");
  const file = new Uint8Array(readFileSync(source)).buffer;
  const metadata = parquetMetadata(file);
  const rows = await parquetReadObjects({ file });
  const columnData = parquetSchema(metadata).children.map(({ element: { name, type } }) => (
    { name, data: rows.map(row => row[name]), encoding: ENCODINGS[encoding](type) }));
  const compressors = { GZIP: gzipSync };
  await parquetWriteFile({ filename, columnData, schema: metadata.schema, codec, compressors, pageSize: 2000, rowGroupSize: rows.length });
}

const [command, ...words] = process.argv.slice(2);
({ sql: runSql, pages: rewritePages })[command](...words).catch(error => {
  console.error(error);
  process.exitCode = 1;
});
