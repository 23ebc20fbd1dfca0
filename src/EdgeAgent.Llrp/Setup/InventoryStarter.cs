using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>The second half of start-up: collects what the reader held, clears it, configures it and starts the inventory.</summary>
internal sealed class InventoryStarter(ReaderLink link, ReaderOptions options, Warnings warnings)
{
    private const int MaxCollectingRounds = 10_000;

    private HashSet<string> _configured = [];
    private uint _accessSpecsToDelete;
    private uint _roSpecsToDelete;
    private bool _hasReplacedSpecs;

    /// <summary>Whether the reader has been told to send what it holds.</summary>
    public bool HasReleasedReports { get; private set; }

    public bool SendsKeepalives => _configured.Contains(PartNames.Keepalives);

    public async Task<ReaderInfo> StartAsync(ReaderFacts reader, bool isPaused, CancellationToken stop)
    {
        link.Stage = ReaderStage.Configuring;
        var radio = new RadioPlan(options, reader, warnings);
        if (radio.Problems is [_, ..] problems)
        {
            throw link.Failure(ReaderFailure.InvalidOption, string.Join(' ', problems));
        }

        // Specs outlive their connection and keep running, writes included. Some readers call it an error when there are none,
        // and some may not take 0 for "all": there our own are named, or they would block their successors for ever.
        if (await IsRefusedAsync(new DeleteAccessSpec(), stop).ConfigureAwait(false) && InventoryPlan.ReadsMemory(options))
        {
            _accessSpecsToDelete = InventoryPlan.AccessSpecId;
            await link.TryAsync(new DeleteAccessSpec { AccessSpecId = _accessSpecsToDelete }, stop).ConfigureAwait(false);
        }

        await CollectHeldReportsAsync(reader, stop).ConfigureAwait(false);
        _hasReplacedSpecs = true;
        if (await IsRefusedAsync(new DeleteRoSpec(), stop).ConfigureAwait(false))
        {
            _roSpecsToDelete = RoSpecDraft.RoSpecId;
            await link.TryAsync(new DeleteRoSpec { RoSpecId = _roSpecsToDelete }, stop).ConfigureAwait(false);
        }

        if (options.ResetToFactoryDefaults)
        {
            await link.DemandAsync(new SetReaderConfig { ResetToFactoryDefault = true }, stop).ConfigureAwait(false);
            reader = reader with { Config = await ReaderSurvey.ReadConfigAsync(link, stop).ConfigureAwait(false) };
            radio = new RadioPlan(options, reader, warnings);
        }

        await ConfigureAsync(new ConfigPlan(options, reader), stop).ConfigureAwait(false);
        var plan = new InventoryPlan(options, reader, radio);
        var accepted = await AddRoSpecAsync(plan, stop).ConfigureAwait(false);
        await AddAccessSpecAsync(plan, stop).ConfigureAwait(false);
        if (!isPaused)
        {
            await link.DemandAsync(new EnableRoSpec { RoSpecId = RoSpecDraft.RoSpecId }, stop).ConfigureAwait(false);
        }

        link.Post(new EnableEventsAndReports());

        var session = accepted.Contains(PartNames.Session) ? plan.Session ?? plan.OwnSession : plan.OwnSession;
        var info = reader.ToInfo(options, radio.PowerOf) with
        {
            AppliesMasks = accepted.Contains(PartNames.Masks),
            HoldsReports = _configured.Contains(PartNames.Holding),
            SilencesTags = reader.Vendor.SilencesTags(options, accepted) ?? session >= 2,
        };
        StartUpWarnings.Give(warnings, options, reader, plan, info);
        return info;
    }

    /// <summary>What leaves the reader idle, and ready for a client that knows nothing of held reports.</summary>
    public IEnumerable<LlrpMessage> CleanUpRequests()
    {
        // Until the held reports are collected the reader stays as it was found, since deleting its ROSpec may discard them.
        if (!_hasReplacedSpecs)
        {
            yield break;
        }

        if (_configured.Contains(PartNames.Holding))
        {
            yield return new SetReaderConfig { EventsAndReports = new() { HoldUponReconnect = false } };
        }

        yield return new DeleteAccessSpec();
        if (_accessSpecsToDelete != 0)
        {
            yield return new DeleteAccessSpec { AccessSpecId = _accessSpecsToDelete };
        }

        yield return new DeleteRoSpec { RoSpecId = _roSpecsToDelete };
    }

    private async Task<bool> IsRefusedAsync(LlrpMessage request, CancellationToken stop) =>
        (await link.TryAsync(request, stop).ConfigureAwait(false)).Refusal is not null;

    // Deleting the ROSpec may discard its held reports, so they are released first, and awaited for as long as old ones keep coming.
    private async Task CollectHeldReportsAsync(ReaderFacts reader, CancellationToken stop)
    {
        if (!(reader.Config.EventsAndReports?.HoldUponReconnect ?? reader.CanHoldReports))
        {
            return;
        }

        var collected = link.Inbox.HeldTagCount;
        HasReleasedReports = true;
        link.Post(new EnableEventsAndReports());
        for (var (round, quietRounds) = (0, 0); quietRounds < 2 && round < MaxCollectingRounds; round++)
        {
            if (await link.AskAsync(Answers.Ping(), Answers.ShortPatience, stop).ConfigureAwait(false) is null)
            {
                return;
            }

            var before = collected;
            collected = link.Inbox.HeldTagCount;
            quietRounds = collected == before ? quietRounds + 1 : 0;
        }
    }

    private async Task ConfigureAsync(ConfigPlan plan, CancellationToken stop)
    {
        (_configured, var refusal) = await OptionalParts.NegotiateAsync(
            [.. plan.Parts()],
            async (List<OptionalPart<SetReaderConfig>> parts) =>
                plan.Build(parts) is { } request ? (await link.TryAsync(request, stop).ConfigureAwait(false)).Refusal : null,
            warnings).ConfigureAwait(false);
        if (refusal is not null)
        {
            throw link.Refused(MessageType.SetReaderConfig, refusal);
        }
    }

    private async Task<HashSet<string>> AddRoSpecAsync(InventoryPlan plan, CancellationToken stop)
    {
        var isAdded = false;
        var (accepted, refusal) = await OptionalParts.NegotiateAsync(plan.Parts(), SendAsync, warnings).ConfigureAwait(false);
        return refusal is null ? accepted : throw link.Refused(MessageType.AddRoSpec, refusal);

        async Task<string?> SendAsync(List<OptionalPart<RoSpecDraft>> parts)
        {
            if (isAdded)
            {
                await link.TryAsync(new DeleteRoSpec { RoSpecId = RoSpecDraft.RoSpecId }, stop).ConfigureAwait(false);
            }

            var (_, reason) = await link.TryAsync(new AddRoSpec { RoSpec = plan.Build(parts) }, stop).ConfigureAwait(false);
            isAdded = reason is null;
            return reason;
        }
    }

    private async Task AddAccessSpecAsync(InventoryPlan plan, CancellationToken stop)
    {
        if (plan.BuildAccessSpec() is not { } spec)
        {
            return;
        }

        var (_, refusal) = await link.TryAsync(new AddAccessSpec { AccessSpec = spec }, stop).ConfigureAwait(false);
        refusal ??= (await link.TryAsync(new EnableAccessSpec { AccessSpecId = spec.AccessSpecId }, stop).ConfigureAwait(false)).Refusal;
        if (refusal is not null)
        {
            warnings.Once(nameof(AccessSpec), $"The reader refused to read TID or user memory: {refusal}. Reads come without them.");
        }
    }
}
