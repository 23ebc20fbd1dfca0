using System.Text;
using EdgeAgent.Llrp.Wire;
using EdgeAgent.TagData;

namespace EdgeAgent.Simulator.Tests;

public class ScenarioTests
{
    [Fact]
    public async Task Default_Tags_AreTwoDozenOfMixedSchemesOnFourAntennas()
    {
        await using var bench = await Bench.StartAsync(Scenario.Default);

        var tags = await ReadWithPcAsync(bench);

        var uris = tags.Select(UriOf).Distinct().ToList();
        Assert.Equal(24, uris.Count);
        Assert.Equal([1, 2, 3, 4], tags.Select(tag => (int)tag.AntennaId!).Distinct().Order());
        Assert.Equal(2, uris.Count(uri => uri.StartsWith("urn:epc:raw:", StringComparison.Ordinal)));
        Assert.Equal(
            5, uris.Where(uri => uri.StartsWith("urn:epc:id:", StringComparison.Ordinal)).DistinctBy(uri => uri.Split(':')[3]).Count());
        Assert.Single(tags.Where(tag => (tag.Pc & 0x0100) != 0).Epcs());
    }

    [Theory]
    [InlineData("sgtin-96:1.0037000.030241.9", "sgtin:0037000.030241.9", "sgtin:0037000.030241.10")]
    [InlineData("sscc-96:0.0614141.0000000099", "sscc:0614141.0000000099", "sscc:0614141.0000000100")]
    [InlineData("sgtin-198:1.0614141.712345.A%2519", "sgtin:0614141.712345.A%2519", "sgtin:0614141.712345.A%2520")]
    public async Task Count_OfTagsByUri_StepsTheSerial(string first, params string[] expected)
    {
        await using var bench =
            await Bench.StartAsync(Scenario.Parse($$"""{ "tags": [ { "uri": "urn:epc:tag:{{first}}", "count": 2 } ] }"""));

        Assert.Equal(expected.Select(uri => $"urn:epc:id:{uri}").Order(), (await ReadWithPcAsync(bench)).Select(UriOf).Distinct().Order());
    }

    [Fact]
    public async Task Count_OfTagsByHex_StepsTheNumberAndKeepsThePc()
    {
        await using var bench = await Bench.StartAsync(
            Scenario.Parse("""{ "tags": [ { "hex": "0x3034 00ff", "pc": "11A1", "count": 2, "antennas": [4] } ] }"""));

        Assert.Equal(
            ["303400FF 11A1 4", "30340100 11A1 4"],
            (await ReadWithPcAsync(bench)).Select(tag => $"{tag.Epc} {tag.Pc:X} {tag.AntennaId}").Distinct().Order());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Load_AsPeopleSaveIt_ReadsIt(string encoding)
    {
        using var directory = new TempDirectory();
        File.WriteAllText(
            directory.PathOf("s.json"),
            "// Tür 3\r\n{ \"Seed\": 9, /* slow */ \"readsPerSecond\": 0.5, \"totalReads\": 1e3, }",
            Encoding.GetEncoding(encoding));

        var scenario = Scenario.Load(directory.PathOf("s.json"));

        Assert.Equal((9, 0.5, 1000), (scenario.Seed, scenario.ReadsPerSecond, scenario.TotalReads));
        Assert.Equal(Scenario.Default.Tags, scenario.Tags);
    }

    [Fact]
    public async Task Load_WithRecordings_FindsThemBesideTheFileAndAddsNoTags()
    {
        using var directory = new TempDirectory();
        await using var source = await Bench.StartAsync(ReaderProfile.ImpinjR420Etsi);
        await source.Client.DoAsync(new GetReaderCapabilities());
        var recorded = await source.ReadAsync(Specs.Inventory());
        Directory.CreateDirectory(directory.PathOf("sub"));
        File.WriteAllBytes(directory.PathOf("sub/r.bin"), [.. source.Client.Frames.SelectMany(frame => frame)]);

        await using var bench = await Bench.StartAsync(
            Scenario.Load(directory.Write("s.json", """{ "capabilities": "sub/r.bin", "replay": ["sub\\r.bin"] }""")));

        var refusal = await bench.Client.AskAsync(
            new AddRoSpec { RoSpec = Specs.With(new RfTransmitter { HopTableId = 1, ChannelIndex = 5, PowerIndex = 1 }) });
        Assert.Contains("ChannelIndex", refusal.Status.Description, StringComparison.Ordinal);
        Assert.Equal(recorded.Select(tag => tag.Epc), (await bench.ReadAsync(Specs.Inventory(), seconds: 5)).Select(tag => tag.Epc));
    }

    [Fact]
    public async Task FromRecording_WithRefusals_RepeatsThoseOfRequestsThatWereNeverAccepted()
    {
        using var directory = new TempDirectory();
        var refusal = new ErrorMessage { Status = new() { Code = StatusCode.DeviceError, Description = "No such luck" } };
        LlrpMessage[] recorded =
        [
            Specs.KeepaliveEvery(500), new Keepalive(), new KeepaliveAck(), refusal,
            new DeleteRoSpec(), refusal, new DeleteRoSpec(), new DeleteRoSpecResponse(),
        ];
        File.WriteAllBytes(directory.PathOf("r.bin"), [.. recorded.SelectMany(message => message.ToBytes())]);
        await using var bench = await Bench.StartAsync(Scenario.FromRecording(directory.PathOf("r.bin")));

        var answer = await bench.Client.AskAsync(Specs.KeepaliveEvery(500));

        Assert.Equal("No such luck", Assert.IsType<ErrorMessage>(answer).Status.Description);
        Assert.Empty(await bench.RunAsync(1));
        await bench.Client.DoAsync(Specs.KeepaliveEvery(600), new DeleteRoSpec());
    }

    [Fact]
    public void Parse_WithManyMistakes_ListsEachWithItsPath()
    {
        var mistakes = Assert.Throws<ScenarioException>(() => Scenario.Parse("""
            { "sead": 1, "readsPerSecond": 0, "profile": "alien",
              "tags": [ { "hex": "1111", "cuont": 2 }, 5, { "hex": "123" }, { "uri": 7 } ],
              "events": [ { "do": "explode" }, { "do": "gpiHigh", "port": 9 } ] }
            """)).Mistakes;

        Assert.Equal(
            [
                "events[0].do", "events[1].port", "profile", "readsPerSecond", "sead",
                "tags[0].cuont", "tags[1]", "tags[2].hex", "tags[3].uri",
            ],
            mistakes.Select(mistake => mistake.Split(':')[0]).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("", "Line 1")]
    [InlineData("{\n \"seed\" 1 }", "Line 2, column 9")]
    [InlineData("[]", "must be an object")]
    [InlineData("""{ "profile": "\ud800" }""", "not valid JSON")]
    [InlineData("""{ "seed": 1, "SEED": 2 }""", "SEED: is given twice")]
    [InlineData("""{ "seed": "1" }""", "seed: must be a whole number")]
    [InlineData("""{ "totalReads": 1.5 }""", "totalReads: must be a whole number")]
    [InlineData("""{ "readsPerSecond": 1e999 }""", "readsPerSecond: must be a number")]
    [InlineData("""{ "tags": {} }""", "tags: must be a list")]
    [InlineData("""{ "tags": [ {} ] }""", "tags[0]: needs either")]
    [InlineData("""{ "tags": [ { "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.007" } ] }""", "tags[0].uri: ")]
    [InlineData("""{ "tags": [ { "uri": "urn:epc:tag:sgtin-96:1.0037000.030241.274877906943", "count": 2 } ] }""",
        "tags[0].count: the last tag")]
    [InlineData("""{ "tags": [ { "uri": "urn:epc:tag:sgtin-198:1.0037000.030241.A%25", "count": 2 } ] }""", "does not end in a number")]
    [InlineData("""{ "tags": [ { "hex": "FFFF", "count": 2 } ] }""", "tags[0].count: the last tag")]
    [InlineData("""{ "tags": [ { "hex": "1111", "pc": "3000" } ] }""", "tags[0].pc: announces 6 words, but the EPC has 1")]
    [InlineData("""{ "tags": [ { "hex": "1111", "pc": "0x" } ] }""", "tags[0].pc: must be four hex digits")]
    [InlineData("""{ "tags": [ { "hex": "1111", "antennas": [5] } ] }""", "tags[0].antennas: this reader has antennas 1 to 4")]
    [InlineData("""{ "tags": [ { "hex": "11111111", "count": 900000000 } ] }""", "tags: may hold")]
    [InlineData("""{ "tags": [ { "hex": "1111", "antennas": ["1"] } ] }""", "tags[0].antennas[0]: must be a whole number")]
    [InlineData("""{ "replay": ["absent.bin"] }""", "replay[0]: Cannot read")]
    [InlineData("""{ "capabilities": "." }""", "It is a folder")]
    [InlineData("""{ "events": [ { "do": "refuse" } ] }""", "events[0].on: is needed")]
    [InlineData("""{ "events": [ { "do": "refuse", "on": "ADD_ROSPECS" } ] }""", "events[0].on: ")]
    [InlineData("""{ "events": [ { "do": "delay", "on": "ADD_ROSPEC" } ] }""", "events[0].seconds: is needed")]
    [InlineData("""{ "events": [ { "do": "hangUp", "everySeconds": 0 } ] }""", "events[0].everySeconds")]
    [InlineData("""{ "events": [ { "do": "hangUp", "atSeconds": 1, "afterReads": 1 } ] }""", "only one of")]
    [InlineData("""{ "events": [ { "do": "hangUp", "seconds": 5 } ] }""", "events[0].seconds: means nothing for hangUp")]
    public void Parse_WithOneMistake_SaysWhatItIs(string json, string expected) =>
        Assert.Contains(
            expected, Assert.Single(Assert.Throws<ScenarioException>(() => Scenario.Parse(json)).Mistakes), StringComparison.Ordinal);

    [Theory]
    [InlineData("043D0000001000000000", "cut short")]
    [InlineData("48656C6C6F2C20776F726C64", "is not a ")]
    [InlineData("043E0000000A00000000", "holds no capabilities")]
    public void FromRecording_OfSomethingElse_SaysSo(string hex, string expected)
    {
        using var directory = new TempDirectory();
        File.WriteAllBytes(directory.PathOf("r.bin"), Convert.FromHexString(hex));

        Assert.Contains(
            expected,
            Assert.Throws<ScenarioException>(() => Scenario.FromRecording(directory.PathOf("r.bin"))).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Start_WithAMistakenScenarioFromCode_Throws() =>
        Assert.Throws<ScenarioException>(() => SimulatedReader.Start(new() { Scenario = new() { ReadsPerSecond = double.NaN } }));

    [Fact]
    public async Task ShippedScenarios_Each_LoadsAndYieldsTags()
    {
        var files = Directory.GetFiles(Repository.PathOf("hardware-sim/scenarios"), "*.json");

        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            await using var bench = await Bench.StartAsync(Scenario.Load(file) with { TotalReads = 100 });
            await bench.Client.SendAsync(new EnableEventsAndReports());
            Assert.NotEmpty(await bench.ReadAsync(Specs.Inventory(), seconds: 4));
        }
    }

    [Fact]
    public void Load_HugeFileOrEndlessMistakes_IsRefusedBriefly()
    {
        using var directory = new TempDirectory();
        var huge = directory.Write("huge.json", new string(' ', (16 << 20) + 1));
        var wrong = $$"""{ "events": [{{string.Join(',', Enumerable.Repeat(1, 500))}}] }""";

        Assert.Contains("than 16 MiB", Assert.Throws<ScenarioException>(() => Scenario.Load(huge)).Message, StringComparison.Ordinal);
        Assert.EndsWith("100 mistakes.", Assert.Throws<ScenarioException>(() => Scenario.Parse(wrong)).Message, StringComparison.Ordinal);
    }

    private static Task<List<TagReportData>> ReadWithPcAsync(Bench bench) =>
        bench.ReadAsync(Specs.Inventory(spec => spec.ReportSpec!.Content.EpcMemorySelectors = [new() { EnablePc = true }]));

    private static string UriOf(TagReportData tag) =>
        Encoding.UTF8.GetString(new TagDecoder().Decode(tag.Epc.Bytes, tag.Pc, new byte[TagDecoder.BufferLength]).Uri);
}
