#pragma once
// The tables of an analysis, cell by cell, for a file or for a program.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

#include <span>

namespace DiffQuant
{
  /// Takes a header, and then the cells row by row. A column holds one type of cell.
  class TableSink
  {
  public:
    virtual ~TableSink() = default;

    virtual void begin(std::span<const std::string> header) = 0;
    virtual TableSink& operator<<(std::string_view text) = 0;
    virtual TableSink& operator<<(double number) = 0;
    virtual TableSink& operator<<(int count) = 0;
  };

  /// One row per protein and contrast, by contrast, then p-value, then protein.
  void tabulateTests(const Results& results, TableSink& out);
  void tabulateAbundances(const Results& results, TableSink& out);
  /// Of the tested samples, without plexes, blocks and covariates.
  void tabulateCorrected(const Results& results, TableSink& out, RunLog& log);
  /// One row per set and contrast, by contrast, then p-value, then set.
  void tabulateSets(const Results& results, TableSink& out);
  /// What each filter removed, by protein where it can tell.
  void tabulateRemovals(const RunLog& log, TableSink& out);
  void tabulate(const Table& table, TableSink& out);
}
