using System.Diagnostics;

namespace EdgeAgent.Campaign.Rig;

internal static class Moment
{
    /// <summary>The system's monotonic clock, which the shim reads too.</summary>
    public static TimeSpan Now => Stopwatch.GetElapsedTime(0);

    /// <summary>Whether the condition came true in time.</summary>
    public static async Task<bool> UntilAsync(Func<bool> condition, TimeSpan patience)
    {
        for (var deadline = Now + patience; !condition(); await Task.Delay(10))
        {
            if (Now > deadline)
            {
                return false;
            }
        }

        return true;
    }
}
