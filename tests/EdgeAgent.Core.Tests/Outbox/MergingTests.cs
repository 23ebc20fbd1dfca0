using System.Text;
using EdgeAgent.Core.Mqtt;
using Microsoft.Extensions.Time.Testing;
using static EdgeAgent.Core.Tests.OutboxRig;
using static EdgeAgent.TestSupport.Mqtt.Publications;

namespace EdgeAgent.Core.Tests.Outbox;

public sealed class MergingTests : IDisposable
{
    private const string Uri = "urn:epc:id:sgtin:0037000.030241.10419703";

    private readonly TempDirectory _data = new();
    private readonly FakeTimeProvider _time = new();
    private readonly OutboxRig _rig;
    private readonly Deliveries _deliveries;
    private readonly List<Publication> _published = [];

    public MergingTests()
    {
        _rig = new OutboxRig(_data.Path, _time);
        _deliveries = new Deliveries(_rig.Loop, _time, _rig.Log);
    }

    public void Dispose()
    {
        _rig.Dispose();
        _data.Dispose();
    }

    [Fact]
    public void Trickle_WithTheBrokerAway_TakesLittleRoomAndArrivesWhole()
    {
        var emptyBytes = _rig.Loop.Depth.Bytes;
        Trickle(10_000);

        Assert.Equal(10_000, _rig.Loop.Depth.Items);
        Assert.InRange((_rig.Loop.Depth.Bytes - emptyBytes) / 10_000, 1, 60);
        AssertAllArrive(door1: 5000, door2: 5000);
    }

    [Fact]
    public void Batches_ThatThePublisherHolds_AreNotMergedWithLaterOnes()
    {
        Trickle(10);
        var inFlight = Fetch();
        Trickle(3000);
        inFlight.ForEach(Acknowledge);

        AssertAllArrive(door1: 1505, door2: 1505);
    }

    [Fact]
    public void SmallBatches_AroundALargeOne_KeepTheirOrder()
    {
        Trickle(100);
        _rig.Write(0, 200, uri: Uri);
        Trickle(3000);

        AssertAllArrive(door1: 1750, door2: 1550);
    }

    [Fact]
    public void RefusedTopic_WhileOthersFlow_IsMergedToo()
    {
        Trickle(1);
        _deliveries.Answered(Assert.Single(Fetch()), Refusal.HangUp);
        for (var round = 0; round < 30; round++)
        {
            for (var i = 0; i < 100; i++)
            {
                _rig.Write(i % 2, 1, uri: Uri);
            }

            Fetch().ForEach(Acknowledge);
        }

        Assert.Equal(Seqs(1, 1500), _published.SeqsOn(Door2));
        Assert.InRange(_rig.Keeper.Store.Database.Number("SELECT count(*) FROM reads"), 1, 700);
    }

    private void Trickle(int reads)
    {
        for (var i = 1; i <= reads; i++)
        {
            _rig.Write((i + 1) % 2, 1, uri: Uri);
            if (i % 200 == 0 || i == reads)
            {
                _time.Advance(TimeSpan.FromSeconds(2));
                _rig.Loop.RunRound();
            }
        }
    }

    private List<ItemMessage> Fetch()
    {
        var fetch = _deliveries.FetchAsync();
        _time.Advance(TimeSpan.FromSeconds(0.5));
        _rig.Loop.RunRound();
        return fetch.IsCompleted ? _deliveries.Compose(fetch.Result, 64 * 1024) : [];
    }

    private void Acknowledge(ItemMessage message)
    {
        _published.Add(new Publication(message.Topic.Name, Encoding.UTF8.GetString(message.Payload)));
        _deliveries.Answered(message, refusal: null);
    }

    private void AssertAllArrive(int door1, int door2)
    {
        while (Fetch() is [_, ..] messages)
        {
            messages.ForEach(Acknowledge);
        }

        Assert.Equal(Seqs(1, door1), _published.SeqsOn(Door1));
        Assert.Equal(Seqs(1, door2), _published.SeqsOn(Door2));
        Assert.Equal(_rig.WrittenHex.Order(), _published.SelectMany(message => message.Items).Select(read => read.Text("hex")).Order());
        Assert.Equal(0, _rig.Loop.Depth.Items);
    }
}
