using System.Text.Json;
using EdgeAgent.Core;
using EdgeAgent.Core.Payloads;
using Microsoft.AspNetCore.Http;

namespace EdgeAgent.Http;

/// <summary>The status, and the two probes.</summary>
internal sealed class StatusRoutes(Agent agent, TimeProvider time)
{
    private readonly long _startedAt = time.GetTimestamp();

    public Task HealthAsync(HttpContext context) =>
        ProbeAsync(context, "not-working", agent.Snapshot().IsWorking ? "" : "The pipeline has stalled.");

    public Task ReadinessAsync(HttpContext context) =>
        ProbeAsync(context, "not-ready", string.Join('\n', new AgentView(agent, time).Problems()));

    public Task StatusAsync(HttpContext context) => context.Response.SendJsonAsync(json =>
    {
        var view = new AgentView(agent, time);
        List<string> problems = [.. view.Problems()];
        json.WriteString("agent"u8, agent.Settings.Name);
        json.WriteString("agentVersion"u8, AgentView.Version);
        json.WriteString("stream"u8, view.State.Stream);
        json.WriteTime("time"u8, view.Time.UtcDateTime);
        json.WriteNumber("uptimeSeconds"u8, Math.Round(time.GetElapsedTime(_startedAt).TotalSeconds, 3));
        json.WriteBoolean("working"u8, view.State.IsWorking);
        json.WriteBoolean("ready"u8, problems.Count == 0);
        json.WriteStartArray("problems"u8);
        problems.ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteBoolean("allowWrites"u8, agent.Settings.Http.AllowWrites);
        json.WriteBoolean("tracksPresence"u8, agent.Settings.Tracking.Presence.Enabled);
        json.WriteNumber("presentTags"u8, view.Counts.TagsPresent);
        json.WriteStartArray("readers"u8);
        foreach (var reader in view.State.Readers)
        {
            WriteReader(json, reader, [.. view.AntennasOf(reader)]);
        }

        json.WriteEndArray();
        WriteBroker(json, view.State);
        WriteOutbox(json, view);
    });

    private static void WriteReader(Utf8JsonWriter json, ReaderSnapshot reader, List<AntennaView> antennas)
    {
        json.WriteStartObject();
        json.WriteString("name"u8, reader.Name);
        json.WriteString("state"u8, reader.Status.IsOnline ? "online" : "offline");
        json.WriteIfPresent("lastError"u8, reader.Status.LastError);
        json.WriteIfPresent("manufacturer"u8, reader.Status.Info?.Manufacturer);
        json.WriteIfPresent("model"u8, reader.Status.Info?.Model);
        json.WriteIfPresent("firmware"u8, reader.Status.Info?.Firmware);
        json.WriteNumber("connections"u8, reader.Connections);
        json.WriteNumber("queueBytes"u8, reader.QueuedBytes);
        json.WriteNumber("reads"u8, antennas.Sum(antenna => antenna.Reads));
        json.WriteNumber("undecodableReads"u8, antennas.Sum(antenna => antenna.Undecodable));
        json.WriteStartArray("antennas"u8);
        antennas.ForEach(antenna => WriteAntenna(json, antenna));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteAntenna(Utf8JsonWriter json, AntennaView antenna)
    {
        json.WriteStartObject();
        json.WriteNumber("antenna"u8, antenna.Antenna);
        json.WriteBoolean("inUse"u8, antenna.InUse);
        if (antenna.Connected is { } connected)
        {
            json.WriteBoolean("connected"u8, connected);
        }

        if (antenna.PowerDbm is { } power)
        {
            json.WriteNumber("powerDbm"u8, power);
        }

        json.WriteNumber("reads"u8, antenna.Reads);
        json.WriteEndObject();
    }

    private static void WriteBroker(Utf8JsonWriter json, AgentSnapshot state)
    {
        json.WriteStartObject("broker"u8);
        json.WriteString("state"u8, state.Broker.ConnectedTo is null ? "offline" : "online");
        json.WriteIfPresent("address"u8, state.Broker.ConnectedTo);
        json.WriteIfPresent("lastError"u8, state.Broker.LastError);
        json.WriteNumber("connections"u8, state.Broker.Connections);
        json.WriteNumber("deliveredItems"u8, state.Delivery.DeliveredItems);
        json.WriteNumber("refusedItems"u8, state.Delivery.RefusedItems);
        json.WriteEndObject();
    }

    private static void WriteOutbox(Utf8JsonWriter json, AgentView view)
    {
        json.WriteStartObject("outbox"u8);
        json.WriteNumber("items"u8, view.State.Outbox.Items);
        json.WriteNumber("bytes"u8, view.State.Outbox.Bytes);
        if (view.OutboxAgeSeconds is { } age)
        {
            json.WriteNumber("oldestAgeSeconds"u8, age);
        }

        json.WriteNumber("droppedItems"u8, view.State.DroppedItems);
        json.WriteIfPresent("error"u8, view.State.OutboxError);
        json.WriteEndObject();
    }

    // Probes need no token, and the reasons name hosts and paths.
    private Task ProbeAsync(HttpContext context, string code, string reasons) => reasons is ""
        ? context.Response.SendAsync("text/plain; charset=utf-8", "ok\n"u8.ToArray())
        : new Problem(
            StatusCodes.Status503ServiceUnavailable, code, agent.Settings.Http.Token is null ? reasons : "/api/v1/status says why.")
            .SendAsync(context.Response);
}
