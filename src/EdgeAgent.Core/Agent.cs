using System.Runtime.CompilerServices;
using System.Threading.Channels;
using EdgeAgent.Core.Commands;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Core.Outbox;
using EdgeAgent.Core.Payloads;
using EdgeAgent.Core.Pipeline;
using EdgeAgent.Core.Storage;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Core;

/// <summary>Wires the stages together: commands, readers, pipeline, outbox, publisher. It stops them in that order too.</summary>
internal sealed class Agent
{
    // Counted from the request to stop. They leave the process a moment to end within five seconds.
    private static readonly TimeSpan CommandsDeadline = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadersDeadline = TimeSpan.FromSeconds(3.2);
    private static readonly TimeSpan DeliveryDeadline = TimeSpan.FromSeconds(3.2);
    private static readonly TimeSpan FinalDeadline = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan OutboxDeadline = TimeSpan.FromSeconds(4.3);
    private static readonly TimeSpan ClosingDeadline = TimeSpan.FromSeconds(4.4);
    private static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(30);

    private readonly AgentResources _resources;
    private readonly DataDirectoryLock _directory;
    private readonly TimeProvider _time;
    private readonly ILoggerFactory _logs;
    private readonly ILogger _log;
    private readonly TopicPlan _plan;
    private readonly OutboxLoop _outbox;
    private readonly ReaderSet _readers;
    private readonly Publisher _publisher;
    private readonly Part _publishing;
    private readonly Task _pipelineRunning;
    private readonly Task _outboxRunning;
    private readonly TaskCompletionSource _broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Part? _commandsRunning;
    private readonly Task _announcingLastRun;
    private volatile Task _applying = Task.CompletedTask;
    private volatile bool _isStopping;

    private Agent(
        AgentSettings settings, IReadOnlyList<Uri> brokers, DataDirectoryLock directory, AgentResources resources, TimeProvider time,
        ILoggerFactory logs)
    {
        _directory = directory;
        (Settings, _resources, _time, _logs, _log) = (settings, resources, time, logs, logs.CreateLogger("EdgeAgent"));
        var (outboxLog, mqttLog) = (logs.CreateLogger("EdgeAgent.Outbox"), logs.CreateLogger("EdgeAgent.Mqtt"));
        var (name, topics, statuses) = (settings.Name, settings.Mqtt.Topics, new StatusBoard());
        _plan = new TopicPlan(name, topics, settings.Reads.Format);
        var keeper = resources.Own(new OutboxKeeper(settings.DataDirectory, settings.Outbox.MaxSizeBytes, _plan, time, outboxLog));
        _outbox = resources.Own(new OutboxLoop(keeper, time, outboxLog));
        _readers = resources.Own(new ReaderSet(settings, statuses, OnPartEnded, time, logs.CreateLogger("EdgeAgent.Readers")));
        _readers.Prepare(settings.Readers);
        Pipeline = resources.Own(PipelineFactory.Create(PipelineContextFor(settings)));

        void PostStatus() => statuses.Set(
            topics.Status(name),
                StatusBoard.AgentPayload(name, online: true, time.GetUtcNow(), _outbox.Health.Stream, _outbox.Health.Error));
        PostStatus();
        _outbox.HealthChanged += PostStatus;
        _outbox.EventsCommitted += Events.Pass;
        var inbox = settings.Commissioning.CommandsEnabled ? new CommandInbox(topics.Commands(name), time, mqttLog) : null;
        _publisher = new Publisher(name, settings.Mqtt, brokers, _outbox, statuses, time, mqttLog) { Commands = inbox };

        Commands = inbox is null && !settings.Http.AllowWrites ? null : resources.Own(new CommandService(
            new(settings, new LiveFeeds(_readers), new Announcer(_outbox), time, logs.CreateLogger("EdgeAgent.Commands"))));

        _log.Started(name, settings.Readers.Count, settings.DataDirectory);
        _announcingLastRun = directory.FollowsUncleanStop ? AnnounceUncleanStopAsync() : Task.CompletedTask;
        directory.MarkRunning();
        _outboxRunning = _outbox.Start();
        _pipelineRunning = Pipeline.Start(settings.Outbox.CommitInterval);
        Array.ForEach([_outboxRunning, _pipelineRunning], loop =>
            loop.ContinueWith(OnPartEnded, TaskContinuationOptions.ExecuteSynchronously));
        _readers.Start(settings.Readers, Pipeline.Inputs, settings.Tracking);
        var payloads = inbox?.Payloads ?? Channel.CreateBounded<byte[]>(1).Reader;
        _commandsRunning = Commands is null ? null : resources.Own(new Part(stop => Commands.RunAsync(payloads, stop), OnPartEnded));
        _publishing = resources.Own(new Part(stop => Task.Run(() => _publisher.RunAsync(stop), CancellationToken.None), OnPartEnded));
    }

    /// <summary>Batches of events as they are committed, on the outbox's thread.</summary>
    public EventRelay Events { get; } = new();

    /// <summary>The settings in effect.</summary>
    public AgentSettings Settings { get; private set; }

    public PipelineLoop Pipeline { get; }

    /// <summary>Null unless commands are enabled, over MQTT or HTTP.</summary>
    public CommandService? Commands { get; }

    /// <summary>Completes when a part fails or ends by itself, which only a bug makes it do.</summary>
    public Task Broken => _broken.Task;

    /// <summary>Returns as soon as reads can be recorded. It waits for no reader and no broker.</summary>
    /// <exception cref="AgentException">The data directory or the embedded broker's port cannot be used.</exception>
    public static async Task<Agent> StartAsync(AgentSettings settings, TimeProvider time, ILoggerFactory logs)
    {
        var resources = new AgentResources();
        try
        {
            foreach (var notice in settings.Notices)
            {
                logs.CreateLogger("EdgeAgent").ConfigurationNotice(notice);
            }

            var directory = resources.Own(DataDirectoryLock.Acquire(settings.DataDirectory));
            var brokers = settings.Mqtt.Brokers;
            if (brokers.Count == 0)
            {
                var log = logs.CreateLogger("EdgeAgent.Mqtt");
                resources.Broker = await EmbeddedBroker.StartAsync(settings.Mqtt.EmbeddedPort, time, log, settings.Mqtt.MaxMessageBytes);
                brokers = [resources.Broker.Address];
                log.EmbeddedBrokerStarted(resources.Broker.Address.OriginalString);
            }

            return new Agent(settings, brokers, directory, resources, time, logs);
        }
        catch
        {
            await resources.DisposeAsync();
            throw;
        }
    }

    /// <summary>Cheap, and for any thread.</summary>
    public AgentSnapshot Snapshot()
    {
        var (stream, outboxError) = _outbox.Health;
        var readers = _readers.All;

        // Queues also stand still behind a disk that refuses to write, but the outbox reports that, and a restart would not mend it.
        var queuesMove = outboxError is not null || readers.All(reader => reader.QueueStall() < LongestStall);
        return new AgentSnapshot
        {
            IsWorking = !Broken.IsCompleted && _outbox.SinceLastRound < LongestStall && queuesMove,
            Readers = [.. readers.Select(reader => reader.Snapshot())],
            Broker = _publisher.State,
            Delivery = _publisher.Figures,
            Stream = stream,
            Outbox = _outbox.Depth,
            OutboxError = outboxError,
            DroppedItems = _outbox.DroppedItems,
        };
    }

    /// <summary>
    /// Takes the readers, filters, zones and the like from other settings while running. What needs a restart stays as it is.
    /// One call at a time.
    /// </summary>
    /// <param name="edited">The new settings.</param>
    /// <param name="isUnchanged">Says by name which readers can stay connected.</param>
    /// <exception cref="AgentException">They cannot be applied, and nothing has changed.</exception>
    public Task ApplyAsync(AgentSettings edited, Func<string, bool> isUnchanged) => _applying = SwitchToAsync(
        Settings with
        {
            Readers = edited.Readers,
            Reads = edited.Reads with { Format = Settings.Reads.Format },
            Tracking = edited.Tracking,
            CompanyPrefixes = edited.CompanyPrefixes,
            CompanyPrefixTable = edited.CompanyPrefixTable,
            Notices = edited.Notices,
        },
        isUnchanged);

    /// <summary>Commits what was received, delivers what it can in the time, and says whether nothing was lost and nothing broke.</summary>
    public async Task<bool> StopAsync()
    {
        var startedAt = _time.GetTimestamp();
        ConfiguredTaskAwaitable Until(TimeSpan deadline, Task task) =>
            task.WaitAsync(TimeSpan.FromTicks(Math.Max(0, (deadline - _time.GetElapsedTime(startedAt)).Ticks)), _time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        _isStopping = true;
        await Until(CommandsDeadline, Task.WhenAll(
            _applying, _commandsRunning?.StopAsync() ?? Task.CompletedTask, Pipeline.ReleaseOutputsAsync()));
        await Until(ReadersDeadline, _readers.StopAllAsync());
        var unfinished = _readers.All.Where(reader => !reader.Part!.Running.IsCompleted).ToList();
        unfinished.ForEach(AnnounceStopTimeout);
        Pipeline.Finish();
        await Until(FinalDeadline, _pipelineRunning);
        _outbox.EndInput();
        if (_publisher.State.ConnectedTo is not null)
        {
            await Until(DeliveryDeadline, _publishing.Running);
        }

        await Until(FinalDeadline, _publishing.StopAsync());
        _outbox.Stop();
        await Until(OutboxDeadline, Task.WhenAll(_outboxRunning, _pipelineRunning));
        var committedAll = unfinished.Count == 0 && _pipelineRunning.IsCompletedSuccessfully && !_outbox.HasUncommittedInput
            && Pipeline.Inputs.All(input => input.Queue.IsEmpty);
        if (committedAll && _announcingLastRun.IsCompleted && !Broken.IsCompleted)
        {
            _directory.MarkStoppedCleanly();
        }

        // Closing a database syncs it, so even that can hang on the disk. The end of the process frees whatever is left.
        var users = Task.WhenAll([.. _readers.All.Select(reader => reader.Part!.Running), _outboxRunning, _pipelineRunning]);
        var closing = users.ContinueWith(_ => _resources.DisposeAsync().AsTask(), TaskScheduler.Default).Unwrap();
        await Until(users.IsCompleted ? ClosingDeadline : TimeSpan.Zero, closing);
        if (committedAll)
        {
            _log.Stopped();
        }
        else
        {
            _log.StoppedWithLoss();
        }

        return committedAll && !Broken.IsCompleted;
    }

    private Task AnnounceUncleanStopAsync()
    {
        _log.FollowsUncleanStop();
        return new Announcer(_outbox).EventAsync(GapEvent.Create(_time.GetUtcNow(), GapEvent.UncleanStop, _ => { }));
    }

    // Not through the reader's queue, which is full.
    private void AnnounceStopTimeout(RunningReader reader) => _ = new Announcer(_outbox).EventAsync(
        GapEvent.Create(_time.GetUtcNow(), GapEvent.StopTimeout, json => json.WriteString("reader"u8, reader.Name)));

    private async Task SwitchToAsync(AgentSettings settings, Func<string, bool> isUnchanged)
    {
        _readers.Prepare(settings.Readers);
        await _readers.StopAsync(isKept: isUnchanged);
        if (!_isStopping)
        {
            _readers.Start(settings.Readers, await Pipeline.ReconfigureAsync(PipelineContextFor(settings)), settings.Tracking);
            foreach (var notice in settings.Notices.Except(Settings.Notices))
            {
                _log.ConfigurationNotice(notice);
            }

            Settings = settings;
        }
    }

    private PipelineContext PipelineContextFor(AgentSettings settings)
    {
        int[] topics = [.. settings.Readers.Select(reader => _plan.ReadsOf(reader.Name)), TopicPlan.Events, TopicPlan.Epcis];
        return new PipelineContext(
            settings,
            (topic, itemCount, items) => _outbox.Write(topics[topic], itemCount, items),
            (reader, port, high) => _readers.SetOutput(settings.Readers[reader].Name, port, high),
            _time,
            _logs.CreateLogger("EdgeAgent.Presence"))
        {
            OutputProgress = () => _outbox.Progress,
        };
    }

    private void OnPartEnded(Task part)
    {
        var fault = part.Exception?.InnerException is { } error and not OperationCanceledException ? error : null;
        if (fault is not null || !_isStopping)
        {
            _log.PartFailed(fault);
            _broken.TrySetResult();
        }
    }

    /// <summary>The readers as they are at each look, since an edit of the configuration can change them.</summary>
    private sealed class LiveFeeds(ReaderSet readers) : IReadOnlyList<Readers.ReaderFeed>
    {
        public int Count => readers.All.Count;

        public Readers.ReaderFeed this[int index] => readers.All[index].Feed;

        public IEnumerator<Readers.ReaderFeed> GetEnumerator() => readers.All.Select(reader => reader.Feed).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
