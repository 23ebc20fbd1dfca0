using System.Globalization;

namespace EdgeAgent.Campaign.Rig;

/// <summary>
/// Adds up the time that a process's threads have spent computing or waiting for a processor, as Linux counts it.
/// The check of the crash window allows for that, and so needs no margin for a loaded machine.
/// </summary>
internal sealed class BusyMeter(int processId)
{
    private readonly Dictionary<string, (TimeSpan Busy, TimeSpan ChangedAfter)> _threads = [];
    private TimeSpan _sampledAt = Moment.Now;

    public TimeSpan Sample()
    {
        var now = Moment.Now;
        foreach (var thread in Attempt(() => Directory.GetDirectories($"/proc/{processId}/task")) ?? [])
        {
            if (Attempt(() => File.ReadAllText($"{thread}/schedstat"))?.Split(' ') is [var runningNs, var waitingNs, _])
            {
                var busy = FromNs(runningNs) + FromNs(waitingNs);
                if (_threads.GetValueOrDefault(thread).Busy != busy)
                {
                    _threads[thread] = (busy, _sampledAt);
                }
            }
        }

        _sampledAt = now;
        return TimeSpan.FromTicks(_threads.Values.Sum(thread => thread.Busy.Ticks));
    }

    /// <summary>Linux counts a wait for a processor only when it is over. This is the most that the unfinished ones can be.</summary>
    public TimeSpan UncountedWait() => _threads
        .Where(thread => Attempt(() => File.ReadAllText($"{thread.Key}/stat"))?.Contains(") R ", StringComparison.Ordinal) ?? false)
        .Select(thread => Moment.Now - thread.Value.ChangedAfter)
        .DefaultIfEmpty()
        .Max();

    private static TimeSpan FromNs(string ns) =>
        TimeSpan.FromTicks(long.Parse(ns, CultureInfo.InvariantCulture) / TimeSpan.NanosecondsPerTick);

    // Threads and the process end at any moment.
    private static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
