using System.Text.Json.Nodes;
using EdgeAgent.Simulator;
using static EdgeAgent.EndToEnd.Tests.Site;
using static EdgeAgent.TestSupport.Mqtt.Publications;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class ReloadTests
{
    private const string Door2 = "rfid/dock/reads/door-2";

    [Fact]
    public async Task Edits_GoodBadAndForLater_AreAppliedRefusedOrNoted_AndAnUnchangedReaderStaysConnected()
    {
        await using var broker = new ScriptedBroker();
        await using var first = StartReader(totalReads: 1_000_000, readsPerSecond: 100);
        await using var second = SimulatedReader.Start(new SimulatorOptions());
        using var site = new Site(broker.Address.OriginalString, first.Port);
        using var agent = site.StartAgent();
        var file = JsonNode.Parse(File.ReadAllText(site.ConfigPath))!;
        var (settings, readers) = (file["EdgeAgent"]!, file["EdgeAgent"]!["Readers"]!.AsArray());
        Task UntilAsync(Func<bool> condition) => Wait.UntilAsync(condition, () => agent.Error);
        Task SaveAsync(string text, string logged)
        {
            var before = agent.Error.Split(logged).Length;
            File.WriteAllText(site.ConfigPath, text);
            return UntilAsync(() => agent.Error.Split(logged).Length > before);
        }

        await UntilAsync(() => broker.Accepted.ItemsOn(Door1).Count > 0);

        // In front of the old reader, so that every index changes.
        readers.Insert(0, new JsonObject { ["Name"] = "door-2", ["Host"] = "127.0.0.1", ["Port"] = second.Port });
        settings["Zones"] = JsonNode.Parse("""[{ "Name": "bay", "Antennas": ["door-2"] }]""");
        await SaveAsync(file.ToJsonString(), "Applied the edit");
        await UntilAsync(() => broker.Accepted.ItemsOn(Events).Exists(item => item.Text("zone") == "bay"));

        await SaveAsync(file.ToJsonString().Replace("\"Zones\"", "\"Zone\"", StringComparison.Ordinal), "Did you mean Zones?");
        await SaveAsync("{", "not valid JSON");

        readers[0]!["Antennas"] = new JsonArray(3);
        settings["Mqtt"]!["UserName"] = "later";
        await SaveAsync(file.ToJsonString(), "next start: EdgeAgent:Mqtt:UserName");
        await UntilAsync(() =>
            broker.Accepted.ItemsOn(Door2).TakeLast(30).All(read => read.Number("antenna") == 3) && OnlineCount(broker, "door-2") == 2);

        readers.RemoveAt(0);
        settings.AsObject().Remove("Zones");
        await SaveAsync(file.ToJsonString(), "Applied the edit");
        var readsSoFar = broker.Accepted.SeqsOn(Door1).Count;
        await UntilAsync(() =>
            broker.Accepted.StateOn($"{Status}/door-2") == "offline" && broker.Accepted.SeqsOn(Door1).Count > readsSoFar + 10);

        Assert.Equal(1, OnlineCount(broker, "door-1"));
        Assert.All(broker.Accepted.ItemsOn(Door1), read => Assert.Equal("00037000302414", read.Text("gs1Key")));
        Assert.Equal(Seqs(1, second.ReadsSent), broker.Accepted.SeqsOn(Door2));
    }

    [Fact]
    public async Task SettingsThatCannotWork_AtTheStartOrInAnEdit_AreWarnedOf()
    {
        await using var broker = new ScriptedBroker();
        await using var reader = SimulatedReader.Start(new SimulatorOptions());
        using var site = new Site(broker.Address.OriginalString, reader.Port);
        var file = JsonNode.Parse(File.ReadAllText(site.ConfigPath))!;
        var settings = file["EdgeAgent"]!.AsObject();
        void Save() => File.WriteAllText(site.ConfigPath, file.ToJsonString());
        settings["Zones"] = JsonNode.Parse("""[{ "Name": "bay", "Antennas": ["door-1/5"] }]""");
        Save();
        using var agent = site.StartAgent();
        Task LoggedAsync(string text) => Wait.UntilAsync(() => agent.Error.Contains(text, StringComparison.Ordinal), () => agent.Error);

        await LoggedAsync("Reader door-1: Zone bay names antenna 5, but this reader has antennas 1 to 4.");

        settings["Zones"]![0]!["Antennas"] = new JsonArray("door-1/6");
        Save();
        await LoggedAsync("Zone bay names antenna 6");

        settings.Remove("Zones");
        settings.Remove("Readers");
        Save();
        await LoggedAsync("EdgeAgent:Readers is empty");
    }

    private static int OnlineCount(ScriptedBroker broker, string reader) =>
        broker.Accepted.Count(message => message.Topic == $"{Status}/{reader}" && message.Json.Text("state") == "online");
}
