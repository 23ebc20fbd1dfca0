using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Hosting;

namespace EdgeAgent.EndToEnd.Tests;

public sealed class ConfigurationLimitTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData("""{ "EdgeAgent": { "DataDirectory": "C:\udd00" } }""")]
    [InlineData("""{ "\ud800": 1 }""")]
    public void Load_EscapeThatIsHalfACharacter_NamesItsLine(string json) => AssertRefused("\n" + json, @"line 2 has a \u escape");

    [Fact]
    public void Load_NestingPastTheLimit_IsRefused()
    {
        static string Nested(int depth) => $$"""{ "Logging": {{new string('[', depth)}}{{new string(']', depth)}} }""";

        Assert.DoesNotContain("nests", Record.Exception(() => Load(Nested(16)))?.Message ?? "", StringComparison.Ordinal);
        AssertRefused(Nested(17), "deeper than 16");
        AssertRefused(Nested(100_000), "deeper than 16");
    }

    [Fact]
    public void Load_PathPastTheLimit_IsRefusedWhicheverKeysMakeItLong()
    {
        static string Keys(int inner) => $$"""{ "{{new string('a', 200)}}": [{ "{{new string('b', inner)}}": 1 }] }""";

        AssertRefused(Keys(56), "no such setting");
        AssertRefused(Keys(57), "longer than 256 bytes");
    }

    [Fact]
    public void Load_TooManyValues_IsRefused() =>
        AssertRefused($$"""{ "a": [{{string.Join(',', Enumerable.Repeat(1, 99_999))}}] }""", "limit of 100000 values");

    [Fact]
    public void Load_ThousandsOfValues_KeepsTheirOrder()
    {
        string[] prefixes = [.. Enumerable.Range(1_000_000, 5000).Select(number => $"{number}")];

        var loaded = Load($$"""{ "EdgeAgent": { "CompanyPrefixes": [{{string.Join(',', prefixes)}}] } }""");

        Assert.Equal(prefixes, loaded.Settings.CompanyPrefixes);
    }

    [Fact]
    public void Load_HundredsOfMistakes_ListsTheFirstHundred()
    {
        var keys = string.Join(',', Enumerable.Range(0, 300).Select(number => $"\"k{number}\": 1"));

        Assert.Equal(100, AssertRefused($"{{{keys}}}", "Further mistakes are not listed").Problems.Count);
    }

    [Fact]
    public void Load_RepeatedKeyWithAControlCharacter_IsQuotedWithoutIt() => AssertRefused("""{ "a\u001b": 1, "a\u001b": 2 }""", "'a?'");

    [Theory]
    [InlineData(""" "CaFile": "large" """)]
    [InlineData(""" "ClientCertificateFile": "large" """)]
    [InlineData(""" "ClientCertificateFile": "small", "ClientKeyFile": "large" """)]
    public void Load_HugeCertificateOrKey_IsRefused(string tls)
    {
        WriteLargeFile();
        _directory.Write("small", "-----BEGIN CERTIFICATE-----");

        AssertRefused($$"""{ "EdgeAgent": { "Mqtt": { "Brokers": "mqtts://a.example", "Tls": {{{tls}}} } } }""", "larger than 16 MiB");
    }

    [Fact]
    public void Passwords_HugeFile_IsNotReadWhole() => Assert.Contains(
        "larger than 16 MiB",
        Assert.Throws<ConfigurationException>(() => Passwords.Load(WriteLargeFile(), null)).Message,
        StringComparison.Ordinal);

    private string WriteLargeFile()
    {
        using var file = File.Create(_directory.PathOf("large"));
        file.SetLength((16 << 20) + 1);
        return file.Name;
    }

    private LoadedConfiguration Load(string json) => ConfigurationLoader.Load(_directory.Write("config.json", json), []);

    private ConfigurationException AssertRefused(string json, string words)
    {
        var refusal = Assert.Throws<ConfigurationException>(() => Load(json));
        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
        return refusal;
    }
}
