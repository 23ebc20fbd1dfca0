using System.Runtime.CompilerServices;
using EdgeAgent.Core.Outputs;
using EdgeAgent.Core.Portals;
using EdgeAgent.Core.Presence;

namespace EdgeAgent.Core.Pipeline;

/// <summary>The way of a read under one set of settings: filter, fold, presence, portals. New settings get new stages.</summary>
internal sealed class Stages : IDisposable
{
    private readonly Layout _layout;
    private readonly PresenceTracker? _presence;
    private readonly RepeatFolder _folder;
    private readonly ReadJsonWriter? _readWriter;

    /// <summary>
    /// A portal of <paramref name="previous"/> that still has the same antennas and barriers keeps the tags on their way through it.
    /// </summary>
    public Stages(PipelineContext context, Layout layout, PresenceTracker presence, AttentionClock clock, Stages? previous)
    {
        var (settings, tracking) = (context.Settings, context.Settings.Tracking);
        _layout = layout;
        _presence = tracking.Presence.Enabled ? presence : null;
        _folder = new RepeatFolder(settings.Reads.RepeatWindow, Publish);
        _readWriter = settings.Reads.Enabled ? new ReadJsonWriter() : null;
        Decoder = new ReadDecoder(settings.CompanyPrefixTable);
        Batches = new TopicBatches(settings.Readers.Count, context.Output, clock);
        Outputs = new OutputDriver(tracking.Outputs, layout, context.SetOutput);
        Events = new EventWriter(Batches, Decoder, Outputs, context.Time);
        Portals = [.. tracking.Portals.Select(
            portal => previous?.Portals.FirstOrDefault(old => old.IsSameDoor(portal)) ?? new Portal(portal, layout, context))];
        for (var i = 0; i < Portals.Length; i++)
        {
            Portals[i].Configure(tracking.Portals[i], Events);
        }

        layout.Configure(settings, Portals);
        presence.Configure(tracking.Presence, Events);
    }

    public ReadDecoder Decoder { get; }

    public TopicBatches Batches { get; }

    public OutputDriver Outputs { get; }

    public EventWriter Events { get; }

    public Portal[] Portals { get; }

    public bool TracksPresence => _presence is not null;

    public TimeSpan? NextClosing => _folder.NextClosing;

    /// <summary>Whether something is waiting only for time to pass.</summary>
    public bool IsBusy => Outputs.IsBusy || Events.IsBusy || Array.Exists(Portals, static portal => portal.IsBusy);

    /// <summary>
    /// Takes what the readers have queued, and then draws the conclusions of the time that has passed. Says whether there was input.
    /// </summary>
    public bool Run(TimeSpan now, long attentiveMs)
    {
        var nowMs = now.Ticks / TimeSpan.TicksPerMillisecond;
        _layout.Advance(attentiveMs);
        _presence?.Advance(attentiveMs);
        Outputs.Tick(nowMs);
        Events.Tick(nowMs);
        _folder.CloseDue(now);
        var tookInput = false;
        foreach (var source in _layout.Readers)
        {
            tookInput |= Drain(source, now, attentiveMs);
        }

        _presence?.Review();
        foreach (var portal in Portals)
        {
            portal.Tick(attentiveMs);
        }

        return tookInput;
    }

    /// <summary>Hands on all that is being held back. Portals that <paramref name="goesOn"/> names keep their open visits.</summary>
    public void Flush(Func<Portal, bool> goesOn)
    {
        _folder.CloseAll();
        _presence?.Flush();
        foreach (var portal in Portals)
        {
            portal.Flush(endVisits: !goesOn(portal));
        }

        Events.Flush();
        Batches.CloseAll();
    }

    public void Dispose() => Events.Dispose();

    // Only up to the end as it was on entry, so that a busy reader cannot keep the others waiting.
    private bool Drain(Source source, TimeSpan now, long attentiveMs)
    {
        var queue = source.Input.Queue;
        var (position, end, hadReads) = (queue.Start, queue.End, false);
        if (position == end)
        {
            return false;
        }

        while (position < end)
        {
            var guessedSlot = _presence?.Lookahead.NextGuess(queue, position, end) ?? TagTable.None;
            var record = queue.Read(ref position);
            switch ((RecordKind)record[0])
            {
                case RecordKind.Read:
                    Take(source, new ReadRecord(record), guessedSlot, now, attentiveMs);
                    hadReads = true;
                    break;
                case RecordKind.Input:
                    Batches.AddEvent(record[(1 + Unsafe.SizeOf<InputChange>())..]);
                    Take(source, Unsafe.ReadUnaligned<InputChange>(in record[1]), attentiveMs);
                    break;
                default:
                    Batches.AddEvent(record[1..]);
                    break;
            }
        }

        queue.Release(end);
        if (hadReads)
        {
            source.Watch.NoteReads();
        }

        return true;
    }

    private void Take(Source source, ReadRecord read, int guessedSlot, TimeSpan now, long attentiveMs)
    {
        ref readonly var sighting = ref read.Sighting;
        var antenna = source.AntennaAt(sighting.Antenna ?? 0);
        antenna.CountReads(sighting.Count);
        if (!antenna.IsListening)
        {
            source.NoteReadAtDeaf(antenna);
        }

        // A tag with an open window has been admitted before, so its repeats are not decoded.
        var window = sighting.RssiDbm < antenna.Gate.MinRssiDbm
            ? null
            : _folder.Fold(source.Index, read) ?? (Admits(antenna, read) ? _folder.Open(source.Index, read, now) : null);
        if (window is null)
        {
            antenna.CountFiltered(sighting.Count);
        }
        else if (sighting.EpcBytes <= TagKey.MaxEpcBytes)
        {
            _presence?.Sight(antenna, read, ref window.Tag, guessedSlot);
            foreach (var (portal, side) in antenna.Portals)
            {
                portal.Sight(side, antenna, read, attentiveMs);
            }
        }
    }

    private void Take(Source source, in InputChange change, long attentiveMs)
    {
        source.Watch.NoteInput(change);
        foreach (var portal in Portals)
        {
            portal.NoteInput(source, change, attentiveMs);
        }
    }

    private bool Admits(Antenna antenna, ReadRecord read) => antenna.Gate.AdmitsAllTags || antenna.Gate.Admits(Decoder.Decode(read.Key));

    private void Publish(int reader, ReadRecord read, long count)
    {
        var tag = Decoder.Decode(read.Key);
        if (!tag.Error.IsEmpty)
        {
            _layout.Readers[reader].AntennaAt(read.Sighting.Antenna ?? 0).CountUndecodable(count);
        }

        if (_readWriter is not null)
        {
            _readWriter.Write(Batches[reader], read, tag, count);
            Batches.EndItem(reader);
        }
    }
}
