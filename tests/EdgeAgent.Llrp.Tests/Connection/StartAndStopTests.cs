namespace EdgeAgent.Llrp.Tests;

public sealed class StartAndStopTests : IAsyncDisposable
{
    private readonly ScriptedReader _reader = new();

    public ValueTask DisposeAsync() => _reader.DisposeAsync();

    [Fact]
    public async Task Run_WithOnlyAHost_FollowsTheStartUpSequenceAndCleansUp()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        await run.StopAsync();

        Assert.Equal(
            "GetReaderCapabilities GetReaderConfig DeleteAccessSpec DeleteRoSpec SetReaderConfig AddRoSpec EnableRoSpec "
            + "EnableEventsAndReports DeleteAccessSpec DeleteRoSpec CloseConnection",
            string.Join(' ', _reader.Received.Select(message => message.Type)));
        Assert.All(_reader.Received.OfType<DeleteRoSpec>(), delete => Assert.Equal(0u, delete.RoSpecId));
        Assert.All(_reader.Received, message => Assert.Equal(LlrpVersion.V101, message.Version));
        var config = _reader.Received.OfType<SetReaderConfig>().Single();
        Assert.Equal((KeepaliveTriggerType.Periodic, 10_000u), (config.KeepaliveSpec!.Trigger, config.KeepaliveSpec.PeriodMs));
        Assert.False(config.ResetToFactoryDefault);
        Assert.Equal([1, 2], config.GpiStates.Where(input => input.Enabled).Select(input => (int)input.Port));
        var spec = _reader.RoSpec;
        Assert.Equal((RoSpecState.Disabled, RoSpecStartTriggerType.Immediate), (spec.State, spec.Boundary.Start.Trigger));
        Assert.Equal((RoReportTriggerType.TagsOrEndOfRoSpec, 1), (spec.ReportSpec!.Trigger, (int)spec.ReportSpec.N));
        Assert.True(_reader.InRoSpec<C1G2EpcMemorySelector>().Single().EnablePc);
        Assert.Empty(_reader.InRoSpec<AntennaConfiguration>());
        Assert.Equal(
            ("Manufacturer 999", "7", "1.2", 4), (run.Info.Manufacturer, run.Info.Model, run.Info.Firmware, run.Info.Antennas.Count));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Run_ManufacturerZero_IsCalledGeneric()
    {
        _reader.Capabilities = Readers.Capabilities(manufacturer: 0);

        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        Assert.Equal("Generic", run.Info.Manufacturer);
    }

    [Fact]
    public async Task Run_NoGreeting_SendsNothingAndSaysSo()
    {
        _reader.Greeting = () => [];
        await using var run = new ClientRun(_reader.Options).Once();
        await Wait.UntilAsync(() => _reader.ConnectionCount == 1);

        await run.AdvanceUntilAsync(() => run.Running.IsCompleted, 0.2);

        var failure = await run.FailureAsync();
        Assert.Equal((ReaderStage.Greeting, ReaderFailure.Silent), (failure.Stage, failure.Cause));
        Assert.Empty(_reader.Received);
    }

    [Theory]
    [InlineData(1, ReaderFailure.Busy, "Another client holds this reader")]
    [InlineData(2, ReaderFailure.Busy, "Another client holds this reader")]
    [InlineData(3, ReaderFailure.Refused, "refused the connection")]
    [InlineData(99, ReaderFailure.Refused, "status 99")]
    public async Task Run_GreetingThatRefuses_NamesTheCause(ushort status, ReaderFailure cause, string words)
    {
        _reader.Greeting = () => Readers.Greeting((ConnectionAttemptStatus)status);

        var failure = await ClientRun.FailureOfAsync(_reader.Options);

        Assert.Equal((ReaderStage.Greeting, cause), (failure.Stage, failure.Cause));
        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
        Assert.Empty(_reader.Received);
    }

    [Theory]
    [InlineData("HTTP/1.1 400 Bad Request\r\n", "does not speak LLRP")]
    [InlineData("SSH-2.0-", "does not speak LLRP")]
    [InlineData("\u0015\u0003\u0003\u0000\u0002\u0002(", "speaks TLS")]
    public async Task Run_AnotherProtocol_SaysThatItIsNotLlrp(string banner, string words)
    {
        _reader.Greeting = () => System.Text.Encoding.ASCII.GetBytes(banner);

        var failure = await ClientRun.FailureOfAsync(_reader.Options);

        Assert.Equal(ReaderFailure.NotLlrp, failure.Cause);
        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Run_NameThatCannotExist_FailsWhileResolving()
    {
        // Too long to be a name, so no lookup leaves the machine.
        var failure = await ClientRun.FailureOfAsync(new ReaderOptions { Host = new string('a', 300) + ".example" });

        Assert.Equal((ReaderStage.Resolving, ReaderFailure.UnknownHost), (failure.Stage, failure.Cause));
    }

    [Fact]
    public async Task Run_ReportsAndStrayAnswersDuringStartUp_DeliversTheReportsAndMatchesByTypeAndId()
    {
        var refusal = new LlrpStatus { Code = StatusCode.DeviceError };
        _reader.Greeting = () => [.. Readers.Report(1).ToBytes(), .. Readers.Greeting(), .. Readers.Report(2).ToBytes()];
        _reader.Script = request => request is not AddRoSpec ? null :
        [
            new RoAccessReport { MessageId = request.MessageId, Tags = Readers.Report(3).Tags },
            new DeleteRoSpecResponse { MessageId = request.MessageId, Status = refusal },
            new AddRoSpecResponse { MessageId = request.MessageId + 100, Status = refusal },
            new UnknownMessage((MessageType)900, [1, 2, 3]),
            .. _reader.Usual(request),
        ];

        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        Assert.Equal([1, 2, 3], run.Tags.Select(Readers.Serial));
        Assert.Single(_reader.Received.OfType<AddRoSpec>());
    }

    [Fact]
    public async Task Run_DeletesAndConfigQueryRefusedUnderIdZero_StartsAnyway()
    {
        _reader.Script = request => request is DeleteRoSpec or DeleteAccessSpec or GetReaderConfig ? [new ErrorMessage()] : null;

        await using var run = await ClientRun.ConnectAsync(_reader.Options);

        Assert.All(run.Info.Antennas, antenna => Assert.Null(antenna.Connected));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Run_ReaderTakesNoDeleteAll_DeletesOurLeftoversByIdAtBothEnds()
    {
        _reader.Script = request =>
            request is DeleteRoSpec { RoSpecId: 0 } or DeleteAccessSpec { AccessSpecId: 0 } ? ScriptedReader.Refuse(request) : null;

        await using var run = await ClientRun.ConnectAsync(_reader.Options with { TidWords = 2 });
        await run.StopAsync();

        Assert.Equal([0u, 1u, 1u], _reader.Received.OfType<DeleteRoSpec>().Select(delete => delete.RoSpecId));
        Assert.Equal([0u, 1u, 0u, 1u], _reader.Received.OfType<DeleteAccessSpec>().Select(delete => delete.AccessSpecId));
    }

    [Fact]
    public async Task Run_EnableEventsAnsweredWithAnError_SaysNothing()
    {
        _reader.Script = request => request is EnableEventsAndReports ? ScriptedReader.Refuse(request) : null;

        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        await run.StopAsync();

        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Run_ReaderHangsUpOnARequest_NamesTheRequest()
    {
        _reader.Script = request => request is AddRoSpec ? _reader.HangUp() : null;

        var failure = await ClientRun.FailureOfAsync(_reader.Options);

        Assert.Equal((ReaderStage.Configuring, ReaderFailure.Closed), (failure.Stage, failure.Cause));
        Assert.Contains("ADD_ROSPEC", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Run_RequestNeverAnswered_NamesTheRequest()
    {
        _reader.Script = request => request is AddRoSpec ? [] : null;
        await using var run = new ClientRun(_reader.Options).Once();
        await Wait.UntilAsync(() => _reader.Received.OfType<AddRoSpec>().Any());

        var waited = await run.AdvanceUntilAsync(() => run.Running.IsCompleted);

        var failure = await run.FailureAsync();
        Assert.Equal((ReaderStage.Configuring, ReaderFailure.Silent), (failure.Stage, failure.Cause));
        Assert.Contains("ADD_ROSPEC", failure.Message, StringComparison.Ordinal);
        Assert.True(waited >= TimeSpan.FromSeconds(15));
    }

    [Fact]
    public async Task Stop_ReportsArriveOrWaitMeanwhile_DeliversThemAll()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        run.Room = 1;
        _reader.Send(Readers.Report(1, 2), Readers.Report(3));
        _reader.Script = request =>
            request is DeleteRoSpec or CloseConnection ? [Readers.Report((int)request.Type), .. _reader.Usual(request)] : null;
        await Wait.UntilAsync(() => run.IsWaitingForRoom);

        run.Stop();
        run.Room = int.MaxValue;
        await run.StopAsync();

        Assert.Equal([1, 2, 3, 21, 14], run.Tags.Select(Readers.Serial));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Stop_ReaderIsDead_SendsEveryRequestAndEndsInTime()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        _reader.Script = _ => [];
        await Wait.UntilAsync(() => _reader.Received.Last() is EnableEventsAndReports);

        run.Stop();
        foreach (var (type, seconds) in new[] { (MessageType.DeleteAccessSpec, 0.2), (MessageType.DeleteRoSpec, 0.2),
            (MessageType.CloseConnection, 1) })
        {
            await Wait.UntilAsync(() => _reader.Received.Last().Type == type);
            run.Time.Advance(TimeSpan.FromSeconds(seconds));
        }

        await run.StopAsync();
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public async Task Stop_ListenerStaysFull_EndsAndSaysThatReadsAreLost()
    {
        await using var run = await ClientRun.ConnectAsync(_reader.Options);
        run.Room = 0;
        _reader.Send(Readers.Report(1));
        await Wait.UntilAsync(() => run.IsWaitingForRoom);

        run.Stop();
        await run.AdvanceUntilAsync(() => run.Running.IsCompleted, 0.1);

        await run.Running;
        await Wait.UntilAsync(() => _reader.Received.Last() is CloseConnection);
        Assert.Contains("lost", Assert.Single(run.Warnings), StringComparison.Ordinal);
        Assert.IsType<ReportsAbandoned>(Assert.Single(run.Events));
    }

    [Fact]
    public async Task Stop_DuringStartUp_StillCleansUp()
    {
        _reader.Script = request => request is EnableRoSpec ? [] : null;
        await using var run = new ClientRun(_reader.Options).ForEver();
        await Wait.UntilAsync(() => _reader.Received.OfType<EnableRoSpec>().Any());

        await run.StopAsync();

        Assert.Equal([MessageType.DeleteRoSpec, MessageType.CloseConnection], _reader.Received.TakeLast(2).Select(message => message.Type));
        Assert.Empty(run.Disconnections);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [InlineData(null)]
    public async Task Inspect_LeftoverRoSpecOrNoneOrARefusal_SaysWhich(bool? hasRoSpecs)
    {
        _reader.Script = request => request is not GetRoSpecs ? null
            : hasRoSpecs is { } has ? [new GetRoSpecsResponse { MessageId = request.MessageId, RoSpecs = has ? [new()] : [] }]
            : ScriptedReader.Refuse(request);
        await using var run = new ClientRun(_reader.Options);

        Assert.Equal(hasRoSpecs, (await run.Client.InspectAsync(default)).HasRoSpecs);
    }

    [Fact]
    public async Task Inspect_AReader_ReportsItAndChangesNothing()
    {
        _reader.Config = Readers.Identity("001625FFFF1125D6");
        _reader.Config.AntennaProperties = [new() { AntennaId = 1, Connected = true }, new() { AntennaId = 2 }];
        _reader.Config.AntennaConfigurations = [new() { AntennaId = 1, Transmitter = new() { PowerIndex = 134 } }];
        _reader.Capabilities.General!.FirmwareVersion = "1.2\u001b[2J\r\n\u202e3\0";
        await using var run = new ClientRun(_reader.Options with { Antennas = [1] });

        var info = await run.Client.InspectAsync(default);

        Assert.Equal(
            [MessageType.GetReaderCapabilities, MessageType.GetReaderConfig, MessageType.GetRoSpecs, MessageType.CloseConnection],
            _reader.Received.Select(message => message.Type));
        Assert.Equal(("1.2 [2J   3", "001625FFFF1125D6"), (info.Firmware, info.ReaderId));
        Assert.Equal([new(1, true, true, 27), new(2, false, false, null), new AntennaInfo(3, false, null, null)], info.Antennas.Take(3));
        Assert.Equal([23, 2, 1000], info.Capabilities.RfModes);
        Assert.Equal([915.25, 902.75], info.Capabilities.ChannelsMhz);
    }
}
