namespace EdgeAgent.Llrp.Tests;

public sealed class RunningTests : IAsyncDisposable
{
    private readonly ScriptedReader _reader = new();

    public ValueTask DisposeAsync() => _reader.DisposeAsync();

    [Fact]
    public async Task Receive_FramesSplitJoinedEmptyAndLong_DeliversEveryTagInOrder()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        foreach (var octet in Readers.Report(0).ToBytes())
        {
            _reader.Send([octet]);
        }

        _reader.Send(Readers.Report(), Readers.Report(1, 2), Readers.Report([.. Enumerable.Range(3, 40_000)]), Readers.Report(40_003));

        Assert.Equal(Enumerable.Range(0, 40_004), (await run.TagsAsync(40_004)).Select(Readers.Serial));
    }

    [Fact]
    public async Task Receive_ListenerFullForAnHour_DropsNothingAndCountsNoSilence()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        run.Room = 2;
        _reader.Send(Readers.Report(1, 2, 3, 4), Readers.Report(5));
        await Wait.UntilAsync(() => run.IsWaitingForRoom);

        var until = run.Time.GetUtcNow().AddHours(1);
        await run.AdvanceUntilAsync(() => run.Time.GetUtcNow() >= until, 300);
        run.Room = int.MaxValue;
        await run.Client.SetOutputAsync(1, true);

        Assert.Equal([1, 2, 3, 4, 5], run.Tags.Select(Readers.Serial));
        Assert.False(run.Running.IsCompleted);
    }

    [Fact]
    public async Task Keepalives_ForMinutesThenNone_AreAcknowledgedByIdAndThenMissed()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        for (uint id = 700; id < 710; id++)
        {
            run.Time.Advance(TimeSpan.FromSeconds(29));
            _reader.Send(new Keepalive { MessageId = id });
            await Wait.UntilAsync(
                () => _reader.Received.Last() is KeepaliveAck ack && ack.MessageId == id, () => $"{run.Running.Exception}");
        }

        var waited = await run.AdvanceUntilAsync(() => run.Running.IsCompleted);

        var failure = await run.FailureAsync();
        Assert.Equal((ReaderStage.Reading, ReaderFailure.Silent), (failure.Stage, failure.Cause));
        Assert.True(waited >= TimeSpan.FromSeconds(30));
    }

    [Fact]
    public async Task Keepalives_Refused_AsksTheReaderInstead()
    {
        _reader.Script = ScriptedReader.Refusing<KeepaliveSpec>();
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        await run.AdvanceUntilAsync(() => _reader.Received.OfType<GetReaderConfig>().Count() > 5 || run.Running.IsCompleted, 0.5);
        Assert.False(run.Running.IsCompleted);
        _reader.Script = _ => [];
        await run.AdvanceUntilAsync(() => run.Running.IsCompleted);

        Assert.Equal(ReaderFailure.Silent, (await run.FailureAsync()).Cause);
        Assert.Contains("keepalives", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Receive_CorruptLengthSwallowsTheKeepalives_CountsAsSilence()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        _reader.Send(Hex.Bytes("043D 00100000 00000001"));

        await run.AdvanceUntilAsync(() =>
        {
            Record.Exception(() => _reader.Send(new Keepalive()));
            return run.Running.IsCompleted;
        });

        Assert.Equal(ReaderFailure.Silent, (await run.FailureAsync()).Cause);
    }

    [Theory]
    [InlineData("043D FFFFFFFF 00000001", "past the limit of 4194304")]
    [InlineData("043D 00000009 00000001", "less than its own")]
    [InlineData("1C3D 0000000A 00000001", "version 7")]
    [InlineData("043D 0000000E 00000001 00F0 0000", "TagReportData")]
    [InlineData("043F 0000000A 00000001", "lacks its ReaderEventNotificationData")]
    public async Task Receive_MalformedFrame_DeliversWhatCameBeforeAndEndsClearly(string hex, string words)
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        _reader.Send([.. Readers.Report(1).ToBytes(), .. Hex.Bytes(hex)]);

        var failure = await run.FailureAsync();
        Assert.Equal(ReaderFailure.MalformedFrame, failure.Cause);
        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
        Assert.Single(run.Tags);
    }

    [Fact]
    public async Task Receive_HugeMessageThatIsNoReport_IsRefusedUnparsed()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        _reader.Send(new CustomMessage(1, 1, new byte[600_000]));

        Assert.Contains("past the limit of 524288", (await run.FailureAsync()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Receive_Events_ArriveInUserTermsUntilTheReaderCloses()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        _reader.Send(
            Readers.Event(new() { UtcMicroseconds = 1_000_000, Gpi = new() { Port = 2, High = true } }),
            Readers.Event(new() { UtcMicroseconds = ulong.MaxValue, Antenna = new() { AntennaId = 3 }, Hopping = new() }),
            Readers.Event(new() { BufferLevelWarning = new() { PercentFull = 80 }, BufferOverflow = new() }),
            Readers.Event(new() { ReaderException = new() { Message = "too\nhot\a", AntennaId = 1 } }),
            Readers.Event(new() { ConnectionAttempt = new() { Status = ConnectionAttemptStatus.AnotherConnectionAttempted } }),
            Readers.Event(new() { ConnectionClose = new() }));

        Assert.Equal(ReaderFailure.Closed, (await run.FailureAsync()).Cause);
        Assert.Equal(
            [
                new GpiChanged(2, true) { ReaderTime = DateTimeOffset.UnixEpoch.AddSeconds(1) }, new AntennaChanged(3, false),
                new BufferWarning(80),
                new BufferOverflow(), new ReaderFault("too hot", 1), new AnotherClientKnocked(), new LinkLost(run.Time.GetUtcNow()),
            ],
            run.Events);
    }

    [Fact]
    public async Task Receive_ErrorsThatAnswerNothing_WarnsOnceAndNeverReplies()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        _reader.Send(new ErrorMessage { MessageId = 999 }, new ErrorMessage { MessageId = 998 }, Readers.Report(1));

        await run.TagsAsync(1);
        await run.StopAsync();
        Assert.Single(run.Warnings);
        Assert.Empty(_reader.Received.OfType<ErrorMessage>());
    }

    [Fact]
    public async Task Run_ListenerThrows_ReportsItAndReconnects()
    {
        await using var run = await new ClientRun(_reader.Options).ForEver().ConnectedAsync();
        run.OnTag = () => throw new IOException("disk");

        _reader.Send(Readers.Report(1));
        await run.AdvanceUntilAsync(() => _reader.ConnectionCount > 1, 0.05);

        var failure = run.Disconnections.First().Failure;
        Assert.Equal((ReaderFailure.Unexpected, "disk"), (failure.Cause, failure.InnerException!.Message));
    }

    [Fact]
    public async Task Run_FailuresThenAHealthyConnection_BacksOffWithJitterThenStartsOver()
    {
        _reader.Greeting = () => Readers.Greeting(ConnectionAttemptStatus.ClientInitiatedConnectionExists);
        _reader.Reports = Readers.Report(1).ToBytes();
        await using var run = new ClientRun(_reader.Options).ForEver();
        await run.AdvanceUntilAsync(() => run.Disconnections.Count >= 10);
        var delays = run.Disconnections.Select(failure => failure.RetryIn.TotalSeconds).ToList();

        _reader.Greeting = () => Readers.Greeting();
        await run.AdvanceUntilAsync(() => !run.Tags.IsEmpty && !run.Connections.IsEmpty, 0.2);
        run.Disconnections.Clear();
        await run.ReconnectAsync(_reader);

        Assert.InRange(delays[0], 0, 1);
        Assert.All(delays[5..], delay => Assert.InRange(delay, 10, 15));
        Assert.True(delays[5..].Distinct().Count() > 1);
        Assert.Equal(ReaderFailure.Closed, run.Disconnections.First().Failure.Cause);
        Assert.InRange(run.Disconnections.First().RetryIn.TotalSeconds, 0, 1);
    }

    [Fact]
    public async Task SetOutput_WhileRunningOrNot_SetsItOrSaysWhyNot()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        await run.Client.SetOutputAsync(2, high: true);
        var output = _reader.Received.OfType<SetReaderConfig>().Last().GpoStates.Single();
        var noSuchPort = await Assert.ThrowsAsync<ReaderException>(() => run.Client.SetOutputAsync(3, high: true));
        _reader.Script = ScriptedReader.Refusing<GpoWriteData>();
        var refused = await Assert.ThrowsAsync<ReaderException>(() => run.Client.SetOutputAsync(1, high: true));
        await run.StopAsync();
        var stopped = await Assert.ThrowsAsync<ReaderException>(() => run.Client.SetOutputAsync(1, high: true));

        Assert.Equal((2, true), ((int)output.Port, output.High));
        Assert.Contains("1 to 2", noSuchPort.Message, StringComparison.Ordinal);
        Assert.Equal((ReaderFailure.Refused, ReaderFailure.NotConnected), (refused.Cause, stopped.Cause));
    }

    [Fact]
    public async Task Request_ManyAtOnceOnTheLiveConnection_EachGetsItsOwnAnswer()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        var requests = Enumerable.Range(0, 50).Select(_ => new GetAccessSpecs()).ToList();

        var answers = await Task.WhenAll(requests.Select(request => Task.Run(() => run.Client.RequestAsync(request))));

        Assert.Equal(
            requests.Select(request => request.MessageId), answers.Cast<GetAccessSpecsResponse>().Select(answer => answer.MessageId));
        await Assert.ThrowsAsync<ArgumentException>(() => run.Client.RequestAsync(new GetReport()));
    }
}
