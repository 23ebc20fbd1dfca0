using System.IO.MemoryMappedFiles;

namespace EdgeAgent.Campaign.Rig;

/// <summary>The disk and the wall clock as one site's agent sees them. It steers shim.c, and changes nothing for other processes.</summary>
internal sealed class Shim : IDisposable
{
    private const long Unlimited = 0;
    private const long NoWrites = -1;
    private static readonly Lazy<Task<string>> Library = new(CompileAsync);

    private readonly string _dataDirectory;
    private readonly MemoryMappedFile _file;
    private readonly MemoryMappedViewAccessor _control;

    private Shim(string library, string controlPath, string dataDirectory)
    {
        _dataDirectory = dataDirectory;
        _file = MemoryMappedFile.CreateFromFile(controlPath, FileMode.CreateNew, mapName: null, capacity: 4096);
        _control = _file.CreateViewAccessor();
        Environment = new() { ["LD_PRELOAD"] = library, ["SHIM_CONTROL"] = controlPath, ["SHIM_DIRECTORY"] = dataDirectory };
    }

    // In the order of the struct in shim.c.
    private enum Field
    {
        ClockOffsetSeconds,
        CapacityBytes,
        SyncDelayMs,
        Refusals,
        Delays,
        WaitedNs,
        WaitingSinceNs,
    }

    public Dictionary<string, string> Environment { get; }

    public long RefusedWrites => this[Field.Refusals];

    public long DelayedSyncs => this[Field.Delays];

    /// <summary>For how long the present agent's outbox has waited for the disk, in all.</summary>
    public TimeSpan DiskWait
    {
        get
        {
            var waiting = this[Field.WaitingSinceNs] is not 0 and var since ? Moment.Now - FromNs(since) : TimeSpan.Zero;
            return waiting + FromNs(this[Field.WaitedNs]);
        }
    }

    private long this[Field field]
    {
        get => _control.ReadInt64((int)field * sizeof(long));
        set => _control.Write((int)field * sizeof(long), value);
    }

    public static void RequireTools()
    {
        Require.That(OperatingSystem.IsLinux(), "Linux");
        Require.Tool("clang");
    }

    public static async Task<Shim> CreateAsync(string controlPath, string dataDirectory) =>
        new(await Library.Value, controlPath, dataDirectory);

    public void BeginRun() => this[Field.WaitedNs] = this[Field.WaitingSinceNs] = 0;

    public void SetClockOffset(TimeSpan offset) => this[Field.ClockOffsetSeconds] = (long)offset.TotalSeconds;

    public void SetSyncDelay(TimeSpan delay) => this[Field.SyncDelayMs] = (long)delay.TotalMilliseconds;

    /// <summary>No file can grow, except into what another gives up.</summary>
    public void FillDisk() =>
        this[Field.CapacityBytes] = 1 + new DirectoryInfo(_dataDirectory).GetFiles().Sum(file => file.Exists ? file.Length : 0);

    /// <summary>As a full file system that copies on write, where even overwriting fails.</summary>
    public void RefuseAllWrites() => this[Field.CapacityBytes] = NoWrites;

    public void FreeDisk() => this[Field.CapacityBytes] = Unlimited;

    public void Dispose()
    {
        _control.Dispose();
        _file.Dispose();
    }

    private static TimeSpan FromNs(long ns) => TimeSpan.FromTicks(ns / TimeSpan.NanosecondsPerTick);

    // Built under another name, since a campaign that is running may have the library loaded.
    private static async Task<string> CompileAsync()
    {
        var library = Path.Combine(AppContext.BaseDirectory, "shim.so");
        var draft = $"{library}.{System.Environment.ProcessId}";
        var result = await ChildProcess.RunAsync(
            Require.Tool("clang"),
            ["-shared", "-fPIC", "-O1", "-Wall", "-o", draft, Repository.PathOf("tests/EdgeAgent.Campaign/Rig/shim.c"), "-ldl"]);
        File.Move(result.ExitCode == 0 ? draft : throw new InvalidOperationException(result.Error), library, overwrite: true);
        return library;
    }
}
