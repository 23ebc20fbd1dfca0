using System.Security.Cryptography.X509Certificates;
using System.Text;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Hosting;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class ConfigurationTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Reader_WithOnlyAHost_GetsDefaults()
    {
        var settings = Load("""{ "Readers": [{ "Host": "door.example" }, { "Host": "door.example", "Port": 5090 }] }""");

        Assert.Equal(
            [("door.example", 5084), ("door.example-5090", 5090)], settings.Readers.Select(reader => (reader.Name, reader.Options.Port)));
        Assert.Equal((_directory.PathOf("data"), 1L << 30), (settings.DataDirectory, settings.Outbox.MaxSizeBytes));
        Assert.Equal(TimeSpan.FromSeconds(1), settings.Reads.RepeatWindow);
        Assert.Empty(settings.Mqtt.Brokers);
    }

    [Fact]
    public void Settings_InFull_AreRead()
    {
        var settings = Load("""
            { "Name": "dock-7", "DataDirectory": "store",
              "Readers": [{ "Name": "door-1", "Host": "127.0.0.1", "Antennas": [1, 2], "PowerDbm": 27.5, "KeepaliveInterval": "00:00:20" }],
              "Reads": { "RepeatWindow": "00:00:00.250" }, "Outbox": { "MaxSizeMiB": 4096, "CommitInterval": "00:00:01" },
              "Presence": { "DepartAfter": "00:00:10" }, "Http": { "Url": "http://127.0.0.1:8080" },
              "Mqtt": { "Brokers": ["mqtts://a.example", "ws://b.example/mqtt"], "ProtocolVersion": "3.1.1", "UserName": "u", "Password": " p " } }
            """);

        var reader = Assert.Single(settings.Readers).Options;
        Assert.Equal([1, 2], reader.Antennas);
        Assert.Equal(
            (27.5, 20, 250), (reader.PowerDbm, reader.KeepaliveInterval.TotalSeconds, settings.Reads.RepeatWindow.TotalMilliseconds));
        Assert.Equal((_directory.PathOf("store"), 1L << 32, 1),
            (settings.DataDirectory, settings.Outbox.MaxSizeBytes, settings.Outbox.CommitInterval.TotalSeconds));
        Assert.Equal((2, true, " p "), (settings.Mqtt.Brokers.Count, settings.Mqtt.UseVersion311, settings.Mqtt.Password));
    }

    [Fact]
    public void Overrides_ReplaceTheFilesValues_AndTheirPathsStartFromTheCurrentDirectory()
    {
        var settings = Load(
            """{ "Name": "a", "Mqtt": { "Brokers": ["mqtt://a.example", "mqtt://b.example"] } }""",
            "--edgeagent:name", "b", "--EdgeAgent:Mqtt:Brokers=mqtt://c.example", "--EdgeAgent:DataDirectory=here");

        Assert.Equal(("b", "c.example", Path.GetFullPath("here")),
            (settings.Name, Assert.Single(settings.Mqtt.Brokers).Host, settings.DataDirectory));
    }

    [Theory]
    [InlineData("""{ "Nmae": "a" }""", "Nmae", "Did you mean Name?")]
    [InlineData("""{ "Outbx": {} }""", "Outbx", "Did you mean Outbox?")]
    [InlineData("""{ "RepeatWindow": "00:00:01" }""", "RepeatWindow", "belongs at EdgeAgent:Reads:RepeatWindow")]
    [InlineData("""{ "Name": "a/#" }""", "Name", "without / + or #")]
    [InlineData("""{ "Name": ["a"] }""", "Name", "one value")]
    [InlineData("""{ "DataDirectory": "C:\temp" }""", "DataDirectory", "backslash twice")]
    [InlineData("""{ "Reads": { "RepeatWindow": 10 } }""", "Reads:RepeatWindow", "\"00:00:10\"")]
    [InlineData("""{ "Reads": { "RepeatWindow": "00:10" } }""", "Reads:RepeatWindow", "hours:minutes:seconds")]
    [InlineData("""{ "Reads": "00:00:01" }""", "Reads", "takes an object")]
    [InlineData("""{ "Readers": { "Host": "a.example" } }""", "Readers", "takes a list")]
    [InlineData("""{ "Readers": [{ "Host": "a.example:5084" }] }""", "Readers:0:Host", "the port goes in Port")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Power": 27 }] }""", "Readers:0:Power", "Did you mean PowerDbm?")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "PowerDbm": "27,5" }] }""", "Readers:0:PowerDbm", "point for decimals")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Antennas": [1, 0] }] }""", "Readers:0:Antennas:1", "from 1 to")]
    [InlineData("""{ "Readers": [{ "Host": "a.example" }, { "Host": "A.example" }] }""", "Readers:1", "list it once")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Name": "x" }, { "Host": "b.example", "Name": "x" }] }""", "Readers:1:Name", "its own name")]
    [InlineData("""{ "Readers": [{ "ReaderId": "001625112233" }, { "ReaderId": "00:16:25:ff:ff:11:22:33" }] }""", "Readers:1", "list it once")]
    [InlineData("""{ "Readers": [{ "ReaderId": "001625112233", "Port": 6000 }] }""", "Readers:0:Port", "Listener:Port")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Tls": { "Fingerprint": "AB" } }] }""", "Readers:0:Tls:Fingerprint", "SHA-256")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "StopTrigger": { "Port": 1 } }] }""", "Readers:0:StartTrigger", "is needed")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Impinj": { "SearchMode": "Dual" } }] }""", "Readers:0:Impinj:SearchMode", "DualTarget")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Select": { "Gtins": ["0037000302415"] } }] }""", "Readers:0:Select:Gtins:0", "would be 4")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Select": { "Patterns": ["sgtin"] } }] }""", "Readers:0:Select:Patterns:0", "urn:epc:idpat")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Antennas": "1,2" }] }""", "Readers:0:Antennas", "use a list")]
    [InlineData("""{ "Mqtt": { "Brokers": "mqtt://a.example,mqtt://b.example" } }""", "Mqtt:Brokers", "use a list")]
    [InlineData("""{ "Http": { "Url": "http://0.0.0.0:8080", "TokenFile": "absent" } }""", "Http:TokenFile", "no such file")]
    [InlineData("""{ "Listener": { "Address": "here" } }""", "Listener:Address", "IP addresses")]
    [InlineData("""{ "CompanyPrefixes": [37000] }""", "CompanyPrefixes:0", "leading zeros")]
    [InlineData("""{ "CompanyPrefixTable": "config.json" }""", "CompanyPrefixTable", "GS1's list")]
    [InlineData("""{ "Mqtt": { "Brokers": ["a.example:1883"] } }""", "Mqtt:Brokers:0", "mqtt://")]
    [InlineData("""{ "Mqtt": { "Brokers": ["mqtt://u:hunter2@a.example"] } }""", "Mqtt:Brokers:0", "Use UserName and Password")]
    [InlineData("""{ "Mqtt": { "Topics": { "Reads": "site/reads" } } }""", "Mqtt:Topics:Reads", "{reader} must appear")]
    [InlineData("""{ "Mqtt": { "Topics": { "Events": "site/{agnet}" } } }""", "Mqtt:Topics:Events", "only {agent}")]
    [InlineData("""{ "Mqtt": { "Topics": { "Commands": "site/#" } } }""", "Mqtt:Topics:Commands", "without + or #")]
    [InlineData("""{ "Mqtt": { "Topics": { "Events": "site", "Results": "site" } } }""", "Mqtt:Topics", "share the topic site")]
    [InlineData("""{ "Mqtt": { "Preset": "AwsIotCore", "Topics": { "Events": "1/2/3/4/5/6/7/8/9" } } }""", "Mqtt:Topics", "8 levels")]
    [InlineData("""{ "Mqtt": { "Preset": "AzureEventGrid", "MaxInFlightBytes": 100000 } }""", "Mqtt:MaxInFlightBytes", "to 64000")]
    [InlineData("""{ "Mqtt": { "Pasword": "hunter2" } }""", "Mqtt:Pasword", "Did you mean Password?")]
    [InlineData("""{ "Mqtt": { "Password": "hunter2" } }""", "Mqtt:UserName", "is missing")]
    [InlineData("""{ "Mqtt": { "ProtocolVersion": 4 } }""", "Mqtt:ProtocolVersion", "3.1.1")]
    [InlineData("""{ "Mqtt": { "Tls": { "CaFile": "absent.pem" } } }""", "Mqtt:Tls:CaFile", "absent.pem")]
    [InlineData("""{ "Mqtt": { "Tls": { "CaFile": "config.json" } } }""", "Mqtt:Tls:CaFile", "PEM or DER")]
    [InlineData("""{ "Readers": [{ "Host": "127.0.0.010" }] }""", "Readers:0:Host", "without leading zeros")]
    [InlineData("""{ "Readers": [{ "Host": "127.0.1" }] }""", "Readers:0:Host", "four numbers")]
    [InlineData("""{ "Readers": [{ "Host": "127.0.0.300" }] }""", "Readers:0:Host", "from 0 to 255")]
    [InlineData("""{ "Listener": { "Address": "127.0.0.010" } }""", "Listener:Address", "without leading zeros")]
    [InlineData("""{ "Mqtt": { "Brokers": ["ws://127.0.0.010:80/mqtt"] } }""", "Mqtt:Brokers:0", "without leading zeros")]
    [InlineData("""{ "Http": { "Url": "http://127.0.0.010:8080" } }""", "Http:Url", "without leading zeros")]
    [InlineData("""{ "Http": { "AllowedHosts": ["127.0.0.010"] } }""", "Http:AllowedHosts:0", "without leading zeros")]
    [InlineData("""{ "DataDirectory": "~/data" }""", "DataDirectory", "not filled in")]
    [InlineData("""{ "DataDirectory": "%ProgramData%/data" }""", "DataDirectory", "not filled in")]
    [InlineData("""{ "Presence": { "DepartAfter": "24:00:00" } }""", "Presence:DepartAfter", "1.00:00:00")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Enabled": false }] }""", "Readers:0:Enabled", "Remove it")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Filters": [] }] }""", "Readers:0:Filters", "Move it out to EdgeAgent:Filters,")]
    [InlineData("""{ "Logging": {} }""", "Logging", "Move it out to Logging,")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "Antennas": [null] }] }""", "Readers:0:Antennas:0", "is missing")]
    [InlineData("""{ "Readers": [{ "Host": "a.example", "ChannelsMhz": [""] }] }""", "Readers:0:ChannelsMhz:0", "is missing")]
    [InlineData("""{ "Http": { "AllowedHosts": [""] } }""", "Http:AllowedHosts:0", "is missing")]
    public void Mistake_IsReportedWithItsPathAndRemedy_AndNoSecret(string section, string path, string remedy)
    {
        var problem = Assert.Single(Assert.Throws<ConfigurationException>(() => Load(section)).Problems);

        Assert.StartsWith($"EdgeAgent:{path}: ", problem, StringComparison.Ordinal);
        Assert.Contains(remedy, problem, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--EdgeAgent:Name")]
    [InlineData("--EdgeAgent:Name", "--EdgeAgent:DataDirectory=here")]
    public void Override_WithoutAValue_IsRefused(params string[] arguments) => Assert.Contains(
        "--EdgeAgent:Name: has no value",
        Assert.Throws<ConfigurationException>(() => Load("{}", arguments)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void ZoneWithEpcis_WhilePresenceIsOff_IsRefused()
    {
        const string Section = """
            { "Readers": [{ "Host": "door" }], "Zones": [{ "Name": "bay", "Antennas": ["door"], "Epcis": { "Enabled": true } }] }
            """;

        Assert.NotNull(Load(Section).Tracking.Zones[0].Epcis);
        var error = Assert.Throws<ConfigurationException>(() => Load(Section, "--EdgeAgent:Presence:Enabled=false"));
        Assert.StartsWith("EdgeAgent:Zones:0:Epcis: would give no event", Assert.Single(error.Problems), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--EdgeAgent:Mqtt:Preset=AwsIotCore")]
    [InlineData("--EdgeAgent:Mqtt:UserName=dock")]
    public void SettingForABroker_WithNoBrokerNamed_GivesANotice(string setting)
    {
        const string Section = """{ "Readers": [{ "Host": "a.example" }] }""";

        Assert.Contains("goes to the embedded broker", Assert.Single(Load(Section, setting).Notices), StringComparison.Ordinal);
        Assert.Empty(Load(Section, setting, "--EdgeAgent:Mqtt:Brokers=mqtts://a.example").Notices);
    }

    [Fact]
    public async Task Variables_ThatAreNearlyOverrides_EachGiveANotice()
    {
        string[] names =
            ["EDGE_AGENT__NAME", "EdgeAgent_Mqtt_Password", "EdgeAgent__Name", "EDGE_AGENT_PORT", "EDGE_AGENT_TLS_KEY_PASSWORD"];
        using var check = new ChildProcess(
            AgentProgram.CommandLine[0],
            [.. AgentProgram.CommandLine[1..], "config", "check", Repository.PathOf("config/minimal.json")],
            environment: names.ToDictionary(name => name, _ => "hunter2"));

        var result = await check.WaitForExitAsync();

        Assert.Equal(names[..2], names.Where(name => result.Error.Contains($"{name} is ignored", StringComparison.Ordinal)));
        Assert.DoesNotContain("hunter2", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ReaderOption_WithLeadingZeros_IsRefusedWithTheCause()
    {
        var result = await AgentProgram.RunAsync("read", "--reader", "127.0.0.010:5084");

        Assert.Equal(2, result.ExitCode);
        Assert.Matches("--reader: .* without leading zeros", result.Error);
    }

    [Theory]
    [InlineData("""{ "EdgeAgnet": { "Name": "a" } }""", "Did you mean EdgeAgent?")]
    [InlineData("""{ "Logging": { "LogLevel": { "Default": "Info" } } }""", "Logging:LogLevel:Default")]
    [InlineData("{\n \"EdgeAgent\": { \"Password\": hunter2 } }", "line 2")]
    [InlineData("""{ "EdgeAgent": { "Name": "a", "Name": "b" } }""", "EdgeAgent:Name")]
    [InlineData("""{ "EdgeAgent": { "CompanyPrefixes": [0614141] } }""", "need quotes")]
    [InlineData("", "is empty")]
    public void File_ThatIsWrongAsAWhole_IsReported(string text, string hint)
    {
        var error = Assert.Throws<ConfigurationException>(() => ConfigurationLoader.Load(_directory.Write("config.json", text), []));

        Assert.Contains(hint, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    public void File_AsEditorsSaveIt_Loads(string encodingName, bool withByteOrderMark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var text = encoding.GetBytes("// Tor\r\n{ \"EdgeAgent\": { \"Name\": \"Süd\", }, }\r\n");
        File.WriteAllBytes(_directory.PathOf("config.json"), withByteOrderMark ? [.. encoding.Preamble, .. text] : text);

        Assert.Equal("Süd", ConfigurationLoader.Load(_directory.PathOf("config.json"), []).Settings.Name);
    }

    [Fact]
    public void File_InACodePage_IsRefusedByLine()
    {
        File.WriteAllText(_directory.PathOf("config.json"), "{ \"EdgeAgent\":\n { \"Name\": \"Süd\" } }", Encoding.Latin1);

        var error = Assert.Throws<ConfigurationException>(() => ConfigurationLoader.Load(_directory.PathOf("config.json"), []));

        Assert.Contains("line 2 is not UTF-8", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(""" "ClientCertificateFile": "client.pem", "ClientKeyFile": "client.key" """)]
    [InlineData(""" "ClientCertificateFile": "client.pfx", "ClientKeyPassword": "hunter2" """)]
    public void ClientCertificate_AsPemOrPfx_LoadsWithItsKey_ButNotForAPlainBroker(string keys)
    {
        using var authority = new TestAuthority();
        var certificate = authority.Issue("dock.example");
        TestAuthority.Write(certificate, _directory, "client");
        File.WriteAllBytes(_directory.PathOf("client.pfx"), certificate.Export(X509ContentType.Pkcs12, "hunter2"));
        var section = $$"""{ "Mqtt": { "Brokers": ["mqtts://a.example"], "Tls": { {{keys}} } } }""";

        Assert.True(Load(section).Mqtt.Tls.ClientCertificate!.HasPrivateKey);
        var error = Assert.Throws<ConfigurationException>(() => Load(section, "--EdgeAgent:Mqtt:Brokers=mqtt://a.example"));
        Assert.Contains("no broker uses TLS", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Examples_AllLoadWithoutANotice()
    {
        var examples = Directory.GetFiles(Repository.PathOf("config"), "*.json").Append(Repository.PathOf("appsettings.json")).ToList();

        Assert.True(examples.Count > 2);
        Assert.All(examples, example => Assert.Empty(ConfigurationLoader.Load(example, []).Settings.Notices));
    }

    [Fact]
    public void Manual_NamesEverySetting()
    {
        var manual = string.Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(File.ReadAllText));

        var settings = Operations.SchemaBuilder.Below(Operations.SchemaBuilder.Probe()["EdgeAgent"]).ToList();

        // One rule in the manual covers the file of every secret.
        var keys = settings.Select(setting => setting.Path)
            .Except(settings.Where(setting => setting.Shape is SettingShape.Secret).Select(secret => secret.Path + "File"))
            .Select(path => path.Split(':')[^1]).Where(key => key != "0");

        Assert.All(keys, key => Assert.Matches($"[`:]{key}[`:]", manual));
    }

    private AgentSettings Load(string section, params string[] arguments) =>
        ConfigurationLoader.Load(_directory.Write("config.json", $$"""{ "EdgeAgent": {{section}} }"""), arguments).Settings;
}
