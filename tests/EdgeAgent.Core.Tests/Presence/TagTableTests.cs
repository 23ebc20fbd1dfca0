using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Presence;

namespace EdgeAgent.Core.Tests.Presence;

public sealed class TagTableTests
{
    [Fact]
    public void Index_WithCollidingHashesThatWrapAround_AgreesWithADictionary()
    {
        var (index, hashes, random) = (new TagIndex(), new Dictionary<int, int>(), new Random(1));
        for (var step = 0; step < 20_000; step++)
        {
            var slot = random.Next(3000);
            if (hashes.Remove(slot, out var hash))
            {
                index.Remove(hash, slot);
            }
            else
            {
                index.Add(hashes[slot] = hash = random.Next(-700, 700), slot);
            }

            var found = new List<int>();
            for (var position = hash; index.Next(hash, ref position) is not TagTable.None and var next;)
            {
                found.Add(next);
            }

            Assert.Equal(hashes.Where(each => each.Value == hash).Select(each => each.Key).Order(), found.Order());
        }
    }

    [Fact]
    public void Key_ThatDiffersInAnyOneByte_IsAnotherTag()
    {
        for (var length = 1; length <= TagKey.MaxEpcBytes; length++)
        {
            var zeros = new TagKey(new byte[length], 0);
            Assert.True(zeros.Matches(new TagKey(new byte[length], 0)));
            Assert.False(zeros.Matches(new TagKey(new byte[length + 1], 0)));
            for (var at = 0; at < length; at++)
            {
                var other = new byte[length];
                other[at] = 1;
                Assert.False(zeros.Matches(new TagKey(other, 0)));
            }
        }
    }

    [Fact]
    public void Tags_TooManyForTheCache_KeepTheirOwnCountsWhileSlotsAreReused()
    {
        const int cap = 4500;
        using var rig = new PipelineRig($$"""
            "Readers": [{ "Name": "a", "Host": "a.example" }], "Presence": { "MaxTags": {{cap}} },
            "Reads": { "Enabled": false, "RepeatWindow": "00:00:00" }
            """);
        var (random, counts, arrivals) = (new Random(1), new OrderedDictionary<int, long>(), 0);
        foreach (var serial in Enumerable.Range(0, cap).Concat(Enumerable.Range(0, 3000).Select(_ => random.Next(cap + 500))))
        {
            // The clock stands still, so the oldest is the first to have come.
            if (!counts.ContainsKey(serial) && ++arrivals > cap)
            {
                counts.RemoveAt(0);
            }

            counts[serial] = counts.GetValueOrDefault(serial) + 1;
            rig.See(serial);
            if (serial % 50 == 0)
            {
                rig.SetInput(1, high: true);
            }
        }

        rig.Pass(11);

        Assert.Equal(arrivals, rig.EventsOf("arrived").Count);
        Assert.Equal(
            counts.Select(tag => ($"{tag.Key}", tag.Value)),
            rig.EventsOf("departed").Select(item => (item.Text("serial")!, item.Number("count"))));
    }
}
