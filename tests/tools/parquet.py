"""Parquet files from two independent writers; see tests/parquet/write.js."""

import subprocess

import pytest
from harness import ROOT

WRITER = ROOT / "tests/parquet/write.js"
needs_writers = pytest.mark.skipif(not (WRITER.parent / "node_modules").is_dir(), reason="needs the npm packages of share/setup.sh test")


def write(*words):
    subprocess.run(["node", WRITER, *map(str, words)], check=True, timeout=300)


def duckdb(query, target, options=""):
    write("sql", f"COPY ({query}) TO '{target}' (FORMAT parquet {options and ','} {options})")
    return target


def second_version(source, codec, encoding):
    """The same table in small data pages of version 2."""
    target = source.with_name(f"{codec}-{encoding}.parquet")
    write("pages", source, target, codec, encoding)
    return target


def rows_of(path):
    """For a FROM clause."""
    return f"read_csv('{path}', delim = '\t', header = true)"
