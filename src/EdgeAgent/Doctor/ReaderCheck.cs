using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Presence;
using EdgeAgent.Core.Readers;
using EdgeAgent.Llrp;
using EdgeAgent.Llrp.Recording;
using EdgeAgent.Llrp.Wire;
using EdgeAgent.TagData;

namespace EdgeAgent.Doctor;

/// <summary>How readers are checked.</summary>
/// <param name="Listen">Waits for as long as one inventory lasts.</param>
/// <param name="Time">Runs the clients' timeouts.</param>
internal sealed record CheckOptions(Func<CancellationToken, Task> Listen, TimeProvider Time)
{
    /// <summary>Whether to run an inventory even on a reader that may be holding reports, which discards them.</summary>
    public bool DiscardHeldReports { get; init; }

    public bool AgentRuns { get; init; }

    public TagDecoder Decoder { get; init; } = new();

    /// <summary>The filters, zones, portals and outputs whose ports the reader must have.</summary>
    public TrackingSettings Tracking { get; init; } = new();

    public ReaderAcceptor? Acceptor { get; init; }

    public IFrameTap? Tap { get; init; }
}

/// <summary>Walks the way from a reader's name to its tags, with the client that the agent uses.</summary>
internal sealed class ReaderCheck(ReaderSettings reader, CheckOptions how, Action<Finding> report)
{
    private readonly HashSet<Finding> _reported = [];

    public async Task RunAsync(CancellationToken stop)
    {
        if (await InspectAsync(stop) is not { } found || !MayTakeOver(found))
        {
            return;
        }

        try
        {
            await TakeInventoriesAsync(followsAnother: found.HasRoSpecs ?? found.HoldsReports, stop);
        }
        catch (ReaderException failure)
        {
            ReportOnce(ReaderFindings.Of(failure));

            // After a refusal the client still has its connection, and cleans up.
            if (failure is { Stage: >= ReaderStage.Configuring, Cause: not (ReaderFailure.Refused or ReaderFailure.InvalidOption) })
            {
                ReportLeftover();
            }
        }
    }

    private async Task<ReaderInfo?> InspectAsync(CancellationToken stop)
    {
        var tally = new InventoryTally();
        try
        {
            var info = await Client(reader.Options, tally).InspectAsync(stop);
            ReportEach([.. ReaderFindings.PassedBefore(ReaderStage.Identifying, reader), .. ReaderFindings.Of(info)]);
            ReportRemarks(tally);
            ReportEach(MissingPorts.Warnings(how.Tracking, reader.Name, info).Select(text => new Finding(Level.Warning, "settings", text)));
            return info;
        }
        catch (ReaderException failure)
        {
            ReportEach(ReaderFindings.PassedBefore(failure.Stage, reader));
            ReportOnce(failure.Cause == ReaderFailure.Busy && how.AgentRuns
                ? new Finding(
                    Level.Skipped, "access", "Another client holds this reader, as expected while the agent runs. The reader's status "
                    + "topic tells whether that client is the agent. Stop the agent to check the antennas.")
                : ReaderFindings.Of(failure));
            return null;
        }
    }

    private bool MayTakeOver(ReaderInfo found)
    {
        if (how.AgentRuns)
        {
            ReportOnce(new Finding(Level.Warning, "access", "The agent runs, but is not connected to this reader. Its log says why."));
        }

        if (found is { HoldsReports: true, HasRoSpecs: not false } && !how.DiscardHeldReports)
        {
            ReportOnce(
                new Finding(Level.Skipped, "inventory", "The reader may be holding reads for a client that lost its connection, and an "
                + "inventory would discard them. Let the agent collect them and stop it, or add --discard-held."));
            return false;
        }

        if (found.HasRoSpecs == true)
        {
            ReportOnce(
                new Finding(Level.Note, "specs", "An earlier client left its inventory on the reader. The check replaces and deletes it."));
        }

        return true;
    }

    private async Task TakeInventoriesAsync(bool followsAnother, CancellationToken stop)
    {
        var together = await TakeInventoryAsync(reader.Options, followsAnother, stop);
        var info = await together.Started;
        Dictionary<int, AntennaTally> alone = [];
        foreach (var antenna in info.Antennas.Where(port => port is { InUse: true, Connected: not false }).Select(port => port.Antenna)
            .Except(together.Antennas.Keys))
        {
            // Its warnings would be about settings that the user did not choose.
            var tally = await TakeInventoryAsync(Plain(antenna, info), followsAnother: false, stop, withWarnings: false);
            if ((tally.Antennas.GetValueOrDefault(antenna) ?? tally.Antennas.GetValueOrDefault(InventoryTally.UnknownAntenna)) is { } seen)
            {
                alone[antenna] = seen;
            }
        }

        var findings = new InventoryFindings(reader.Options, info, together.Antennas, alone);
        ReportEach([.. findings.OfAntennas(), findings.Verdict()]);
    }

    // Nothing that could hide a tag, but never more power than the user chose.
    private ReaderOptions Plain(int antenna, ReaderInfo info) => reader.Options with
    {
        Antennas = [antenna],
        PerAntenna = [.. reader.Options.PerAntenna.Where(own => own.Antenna == antenna)],
        Masks = [],
        StartTrigger = null,
        StopTrigger = null,
        StopAfter = null,
        ResetToFactoryDefaults = false,
        Session = info.SilencesTags ? 0 : reader.Options.Session,
        Impinj = info.SilencesTags && reader.Options.Impinj.SearchMode is not null
            ? reader.Options.Impinj with { SearchMode = ImpinjSearchMode.DualTarget }
            : reader.Options.Impinj,
    };

    private async Task<InventoryTally> TakeInventoryAsync(
        ReaderOptions options, bool followsAnother, CancellationToken stop, bool withWarnings = true)
    {
        for (var isRetry = false; ; isRetry = true)
        {
            var tally =
                new InventoryTally { Selection = reader.Selection, Decoder = how.Decoder, FollowsAnotherInventory = followsAnother };
            try
            {
                await ListenAsync(Client(options with { HoldReports = false }, tally), tally, stop);
                return tally;
            }
            catch (ReaderException failure) when (failure.Cause == ReaderFailure.Busy && !isRetry)
            {
                // The reader may not have noticed yet that our last connection has ended.
                await how.Listen(stop);
            }
            finally
            {
                ReportRemarks(tally, withWarnings);
            }
        }
    }

    private async Task ListenAsync(ReaderClient client, InventoryTally tally, CancellationToken stop)
    {
        using var done = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var running = client.RunOnceAsync(done.Token);
        try
        {
            if (await Task.WhenAny(running, tally.Started) != running && await Task.WhenAny(running, how.Listen(done.Token)) != running)
            {
                // The client's own goodbye does not wait for an answer. This one shows that the link still works and the spec is gone.
                await client.RequestAsync(new DeleteRoSpec(), stop);
            }
        }
        catch (ReaderException failure) when (failure.Cause == ReaderFailure.Refused)
        {
            ReportLeftover();
        }
        catch (ReaderException failure) when (failure.Cause == ReaderFailure.NotConnected)
        {
            // The connection has just ended, and this says why.
            await running;
        }
        finally
        {
            await done.CancelAsync();
            await running;
        }

        stop.ThrowIfCancellationRequested();
    }

    private ReaderClient Client(ReaderOptions options, InventoryTally tally) =>
        new(options, tally, how.Time) { Acceptor = reader.DialsIn ? how.Acceptor : null, Tap = how.Tap };

    private void ReportRemarks(InventoryTally tally, bool withWarnings = true)
    {
        ReportEach(tally.Warnings.Where(_ => withWarnings).Select(ReaderFindings.OfWarning));
        ReportEach(tally.Events.Select(ReaderFindings.Of).OfType<Finding>());
        if (tally.DiscardedReports > 0 && how.DiscardHeldReports)
        {
            ReportOnce(new Finding(
                Level.Warning, "specs", $"Discarded {Words.Count(tally.DiscardedReports, "report")} of the earlier inventory."));
        }
    }

    private void ReportLeftover() => ReportOnce(new Finding(
        Level.Warning, "specs",
            "The check's inventory may still be on the reader, transmitting. The agent, read or doctor deletes it on connecting."));

    private void ReportEach(IEnumerable<Finding> findings)
    {
        foreach (var finding in findings)
        {
            ReportOnce(finding);
        }
    }

    private void ReportOnce(Finding finding)
    {
        // Each connection measures the clock anew, so its warning need not repeat word for word.
        if (_reported.Add(finding.Check == "clock" ? finding with { Message = "" } : finding))
        {
            report(finding);
        }
    }
}
