using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EdgeAgent.Benchmarks;
using EdgeAgent.Benchmarks.Accuracy;
using EdgeAgent.Benchmarks.Load;

(string Name, Func<Task> Run)[] benchmarks =
[
    ("peers", PeerBenchmark.RunAsync),
    ("throughput", ThroughputBenchmark.RunAsync),
    ("one-reader", LatencyBenchmark.MeasureOneReaderAsync),
    ("many-readers", LatencyBenchmark.MeasureManyReadersAsync),
    ("backlog", BacklogBenchmark.MeasureDrainAsync),
    ("outbox-space", BacklogBenchmark.MeasureSpaceAsync),
    ("presence", () => Task.Run(PresenceBenchmark.Run)),
    ("million-tags", MillionTagsBenchmark.RunAsync),
    ("accuracy", () => Task.Run(() => AccuracyCommand.Run([]))),
    ("start-up", StartUpBenchmark.RunAsync),
    ("commissioning-overhead", CommissioningBenchmark.MeasureOverheadAsync),
];

switch (args)
{
    case ["accuracy", .. var seeds]:
        AccuracyCommand.Run(seeds);
        return 0;
    case ["commissioning", .. var seed]:
        return await CommissioningBenchmark.RunAsync(seed is [var given] ? int.Parse(given, null) : 1);
    case ["micro", .. var options]:
        // In process, so that a run does not rebuild the solution for every benchmark.
        BenchmarkSwitcher.FromAssembly(typeof(PeerBenchmark).Assembly).Run(
            options is [] ? ["--filter", "*"] : options,
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
        return 0;
}

if (args.Except(benchmarks.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no benchmark '{unknown}'. Name any of {string.Join(", ", benchmarks.Select(benchmark => benchmark.Name))}, "
        + "or none for all of them; or use accuracy SEED..., commissioning [SEED] or micro [OPTION...].");
    return 2;
}

foreach (var (name, run) in benchmarks.Where(benchmark => args is [] || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"-- {name}");
    await run();
}

return 0;
