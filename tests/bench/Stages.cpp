// Google Benchmark of the stages of a run and of their kernels, on simulated studies. speed.py reads its figures.

#include <simulator/StudyFiles.h>

#include <diffquant/design/Contrasts.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/io/Input.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/precision/Precision.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/prepare/Spectra.h>
#include <diffquant/quantify/Bulk.h>
#include <diffquant/stats/MaxLfq.h>
#include <diffquant/stats/MedianPolish.h>
#include <diffquant/stats/Random.h>

#include <OpenMS/FORMAT/ConsensusXMLFile.h>
#include <OpenMS/KERNEL/ConsensusMap.h>

#include <benchmark/benchmark.h>
#include <omp.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  /// 30,000 peptides in 20 runs, or 15 isobaric runs of 10 channels.
  const Simulation& studyOf(bool isobaric)
  {
    static const Simulation label_free = simulate({.proteins = 6000, .replicates = 10, .shared = 0.1});
    static const Simulation plexes = simulate({.proteins = 1500, .injections = 3, .plexes = 5, .references = 2});
    return isobaric ? plexes : label_free;
  }

  Study prepared(bool isobaric, Grouping grouping = Grouping::Auto)
  {
    RunLog log;
    const Simulation& study = studyOf(isobaric);
    const Design design = resolveDesign(study.table, study.measurements, {}, log);
    return isobaric ? prepareSpectra(study.measurements, design, {}, {}, log)
                    : prepareStudy(study.measurements, design, {.grouping = grouping}, log);
  }

  /// In the working directory.
  std::string consensusFile()
  {
    std::string name = "stage-input.consensusXML";
    OutputFile out(name);
    writeConsensusXml(studyOf(false), out);
    out.commit();
    return name;
  }

  void stream(benchmark::State& state)
  {
    const std::string path = consensusFile();
    RunLog log;
    while (state.KeepRunning()) benchmark::DoNotOptimize(readInput(path, {}, log));
  }

  void loadWithOpenMs(benchmark::State& state)
  {
    const std::string path = consensusFile();
    while (state.KeepRunning())
    {
      OpenMS::ConsensusMap map;
      OpenMS::ConsensusXMLFile().load(path, map);
    }
  }

  void writeResults(benchmark::State& state)
  {
    RunLog log;
    const Study study = prepared(false);
    const Results results = Deqms::analyse(study.experiment, study.design, chooseContrasts(study.design.conditions), {}, log);
    while (state.KeepRunning())
    {
      OutputFile out("stage-output.mzTab");
      writeMzTab(results, {"ProteinDEqMS", "1", {}, studyOf(false).table}, studyOf(false).measurements, true, out);
      out.commit();
    }
  }

  /// The argument is the number of threads.
  template <typename Options>
  void test(benchmark::State& state, Results (*method)(const Experiment&, const Design&, const Contrasts&, const Options&, RunLog&),
            const Study& study)
  {
    omp_set_num_threads(static_cast<int>(state.range(0)));
    RunLog log;
    while (state.KeepRunning())
      benchmark::DoNotOptimize(method(study.experiment, study.design, chooseContrasts(study.design.conditions), {}, log));
    omp_set_num_threads(1);
  }

  /// The statistics of ProteinDEqMS on the study of the comparison with R, from the Experiment to the Results.
  void testRealStudy(benchmark::State& state)
  {
    const char* path = std::getenv("DIFFQUANT_BENCH_MZTAB");
    if (path == nullptr) return state.SkipWithError("DIFFQUANT_BENCH_MZTAB names no study");
    RunLog log;
    const Input input = readInput(path, {}, log);
    test(state, Deqms::analyse,
         prepareStudy(input.measurements, resolveDesign(input.design.value(), input.measurements, {}, log), {}, log));
  }

  /// Ten features in as many samples as the argument says.
  template <typename Summarise>
  void timeKernel(benchmark::State& state, Summarise summary)
  {
    Random random(1);
    Matrix features(10, static_cast<int>(state.range(0)));
    for (double& value : features.values()) value = random.uniform() < 0.3 ? missing : random.normal();
    while (state.KeepRunning()) benchmark::DoNotOptimize(summary(features));
  }

  /// 3,000 proteins with a tenth of their values missing. The arguments are the conditions and the replicates of each.
  void normalizeInBulk(benchmark::State& state)
  {
    const auto conditions = static_cast<int>(state.range(0));
    const auto samples = static_cast<int>(conditions * state.range(1));
    Design design;
    std::vector<TestedColumn> columns;
    for (int c = 0; c < conditions; ++c) design.conditions.push_back(std::to_string(c));
    for (int s = 0; s < samples; ++s)
    {
      design.samples.push_back({.name = std::to_string(s), .condition = s % conditions, .subject = std::to_string(s)});
      columns.push_back({.column = s, .sample = s, .condition = s % conditions});
    }
    Random random(1);
    Matrix abundances(3000, samples);
    for (double& value : abundances.values()) value = random.uniform() < 0.1 ? missing : random.normal();
    while (state.KeepRunning()) benchmark::DoNotOptimize(normalizeOnBulk(abundances, columns, design));
  }

  void registerAll()
  {
    using benchmark::RegisterBenchmark;
    using State = benchmark::State;
    RegisterBenchmark("read/consensusXML", stream);
    RegisterBenchmark("read/ConsensusXMLFile", loadWithOpenMs);
    RegisterBenchmark("write/mzTab", writeResults);
    for (auto* each :
         {RegisterBenchmark("test/ProteinDEqMS", [](State& state) { test(state, Deqms::analyse, prepared(false)); }),
          RegisterBenchmark("test/TMTMixedModel", [](State& state) { test(state, Tmt::analyse, prepared(true)); }),
          RegisterBenchmark("test/EmpiReQuant", [](State& state) { test(state, Empire::analyse, prepared(false)); }),
          RegisterBenchmark("test/PrecisionQuant", [](State& state) { test(state, Precision::analyse, prepared(false)); }),
          RegisterBenchmark("test/PeptideSharedLRT", [](State& state) { test(state, Pepa::analyse, prepared(false, Grouping::Parents)); })})
      each->Arg(1)->Arg(2)->UseRealTime();
    RegisterBenchmark("real/ProteinDEqMS", testRealStudy)->Arg(1);
    RegisterBenchmark("bulk", normalizeInBulk)->Args({2, 50})->Args({2, 500})->Args({20, 5})->Args({200, 5});
    RegisterBenchmark("kernel/maxLfq", [](State& state) { timeKernel(state, maxLfq); })->Arg(10)->Arg(100);
    RegisterBenchmark("kernel/medianPolish", [](State& state) { timeKernel(state, medianPolish); })->Arg(10)->Arg(100);
  }
}

int main(int argc, char** argv)
{
  omp_set_num_threads(1);
  benchmark::Initialize(&argc, argv);
  registerAll();
  benchmark::RunSpecifiedBenchmarks();
}
