namespace EdgeAgent.Llrp.Tests;

/// <summary>Every way for a connection to end either delivers all that the reader sent, or says that it may not have.</summary>
public sealed class LossTests : IAsyncDisposable
{
    private static readonly DateTimeOffset SeenAt = new(2026, 3, 1, 8, 15, 2, TimeSpan.Zero);

    private readonly ScriptedReader _reader = new();

    public ValueTask DisposeAsync() => _reader.DisposeAsync();

    [Theory]
    [InlineData(ReaderFailure.Closed)]
    [InlineData(ReaderFailure.Silent)]
    [InlineData(ReaderFailure.MalformedFrame)]
    public async Task Run_LinkBreaks_NamesTheLastReadAndWhenItWasHeard(ReaderFailure cause)
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        var report = Readers.Report(1, 2);
        report.Tags[1].FirstSeenUtcMicroseconds = Readers.Microseconds(SeenAt);
        _reader.Send(report);
        await run.TagsAsync(2);
        var heardAt = run.Time.GetUtcNow();

        if (cause == ReaderFailure.Silent)
        {
            await run.AdvanceUntilAsync(() => run.Running.IsCompleted);
        }
        else if (cause == ReaderFailure.Closed)
        {
            _reader.HangUp();
        }
        else
        {
            _reader.Send(Hex.Bytes("043D 00000003 00000000"));
        }

        Assert.Equal(cause, (await run.FailureAsync()).Cause);
        Assert.Equal(new LinkLost(heardAt) { ReaderTime = SeenAt }, Assert.Single(run.Events));
    }

    [Fact]
    public async Task Run_AttemptsFailDuringAnOutage_AnnouncesEachOutageOnce()
    {
        _reader.Config.EventsAndReports = new() { HoldUponReconnect = true };
        await using var run = await new ClientRun(_reader.Options).ForEver().ConnectedAsync();
        _reader.Script = request => request is AddRoSpec && _reader.ConnectionCount <= 3 ? _reader.HangUp() : null;

        _reader.HangUp();
        await run.AdvanceUntilAsync(() => run.Connections.Count == 2, 0.05);
        Assert.IsType<LinkLost>(Assert.Single(run.Events));

        _reader.HangUp();
        await Wait.UntilAsync(() => run.Events.Count == 2);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task Run_LinkBreaksDuringStartUp_AnnouncesItIfHeldReportsWereReleased(bool holds, int events)
    {
        _reader.Config.EventsAndReports = new() { HoldUponReconnect = holds };
        _reader.Script = request => request is DeleteRoSpec ? _reader.HangUp() : null;
        await using var run = new ClientRun(_reader.Options).Once();

        await run.FailureAsync();

        Assert.Equal(events, run.Events.OfType<LinkLost>().Count());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Stop_ReaderIsDead_EndsAndAnnouncesIt(bool hasNoTimeout)
    {
        var options = hasNoTimeout ? _reader.Options with { CloseTimeout = Timeout.InfiniteTimeSpan } : _reader.Options;
        await using var run = await ClientRun.ConnectAsync(options);
        _reader.Script = _ => [];

        run.Stop();
        await run.AdvanceUntilAsync(() => run.Running.IsCompleted, 0.1);

        Assert.IsType<LinkLost>(Assert.Single(run.Events));
    }

    [Theory]
    [InlineData(MessageType.DeleteRoSpec, 1)]
    [InlineData(MessageType.CloseConnection, 0)]
    public async Task Stop_ReaderHangsUp_AnnouncesItUnlessThatIsItsAnswer(MessageType hangsUpOn, int events)
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        _reader.Script = request => request.Type == hangsUpOn ? _reader.HangUp() : null;

        await run.StopAsync();

        Assert.Equal(events, run.Events.OfType<LinkLost>().Count());
    }

    [Fact]
    public async Task Stop_NoTimeoutAndAListenerThatIsFullForAnHour_DeliversEverything()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options with { CloseTimeout = Timeout.InfiniteTimeSpan });
        run.Room = 0;
        _reader.Send(Readers.Report(1, 2));
        await Wait.UntilAsync(() => run.IsWaitingForRoom);

        run.Stop();
        await run.AdvanceUntilAsync(() => _reader.Received.Last() is CloseConnection);
        run.Time.Advance(TimeSpan.FromHours(1));
        run.Room = int.MaxValue;
        await run.StopAsync();

        Assert.Equal([1, 2], run.Tags.Select(Readers.Serial));
        Assert.Empty(run.Events);
    }

    [Fact]
    public async Task Stop_BeforeHeldReportsAreCollected_LeavesTheRoSpecThatHoldsThem()
    {
        _reader.Config.EventsAndReports = new() { HoldUponReconnect = true };
        _reader.Script = request => request is DeleteAccessSpec && _reader.Received.OfType<DeleteAccessSpec>().Count() == 1 ? [] : null;
        await using var run = new ClientRun(_reader.Options).ForEver();
        await Wait.UntilAsync(() => _reader.Received.OfType<DeleteAccessSpec>().Any());

        await run.StopAsync();

        Assert.Empty(_reader.Received.OfType<DeleteRoSpec>());
        Assert.IsType<CloseConnection>(_reader.Received.Last());
    }
}
