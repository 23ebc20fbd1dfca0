using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Queues;

namespace EdgeAgent.Core.Tests.Pipeline;

public sealed class LayoutTests
{
    [Fact]
    public void SourceNamed_FromThe17thReaderOn_HasHalfTheQueue()
    {
        using var wakeup = new Wakeup();
        var layout = new Layout(wakeup);
        int KiBHeld(int reader)
        {
            var queue = layout.SourceNamed($"door-{reader}").Input.Queue;
            while (queue.TryReserve(100, out _))
            {
                queue.Publish();
            }

            return (int)Math.Round(queue.End / 1024.0);
        }

        Assert.Equal([.. Enumerable.Repeat(128, 16), 64, 64], Enumerable.Range(1, 18).Select(KiBHeld));
    }
}
