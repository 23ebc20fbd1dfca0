using System.Net;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Hosting;

namespace EdgeAgent.EndToEnd.Tests.Http;

public sealed class HttpSettingsTests : IDisposable
{
    private readonly TempDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void Read_Nothing_ServesLoopbackWithWritesOff()
    {
        var http = Load("{}");

        Assert.Equal((IPEndPoint.Parse("127.0.0.1:8080"), false, null), (http.EndPoint, http.AllowWrites, http.Token));
    }

    [Fact]
    public void Read_TurnedOff_ServesNothingAndAllowsNothing()
    {
        var http = Load("""{ "Enabled": false, "Url": "http://0.0.0.0:80", "AllowWrites": true }""");

        Assert.Equal((null, false), (http.EndPoint, http.AllowWrites));
    }

    [Theory]
    [InlineData("http://localhost:9000/", "127.0.0.1:9000")]
    [InlineData("HTTP://LOCALHOST", "127.0.0.1:80")]
    [InlineData("http://[::1]:9000", "[::1]:9000")]
    [InlineData("http://*:9000", "0.0.0.0:9000")]
    [InlineData("http://+:9000", "0.0.0.0:9000")]
    public void Read_AUrl_GivesItsEndPoint(string url, string expected) =>
        Assert.Equal(IPEndPoint.Parse(expected), Load($$"""{ "Url": "{{url}}", "Token": "{{ServedAgent.Token}}" }""").EndPoint);

    [Fact]
    public void Read_TokenFromAFile_IgnoresItsLineEndAndIsNotPrinted()
    {
        _directory.Write("token", ServedAgent.Token + "\r\n");

        var http = Load("""{ "Url": "http://0.0.0.0:8080", "TokenFile": "token" }""");

        Assert.True(http.Token!.Matches(ServedAgent.Token));
        Assert.DoesNotContain(ServedAgent.Token, http.ToString());
    }

    [Theory]
    [InlineData("""{ "Url": "http://0.0.0.0:8080" }""", "Http:Token: is missing")]
    [InlineData("""{ "Url": "http://[::]:8080" }""", "Http:Token: is missing")]
    [InlineData("""{ "Url": "http://192.0.2.7:8080", "Token": "   " }""", "Http:Token: is missing")]
    [InlineData("""{ "AllowedHosts": ["dock.example"] }""", "Http:Token: is missing")]
    [InlineData("""{ "Token": "hunter2" }""", "at least 16")]
    [InlineData("""{ "Token": "hunter2 hunter2 hunter2" }""", "none a space")]
    [InlineData("""{ "Url": "http://me:hunter2@127.0.0.1" }""", "no user name")]
    [InlineData("""{ "Url": "http://127.0.0.1:8080/?token=hunter2" }""", "no query")]
    [InlineData("""{ "Url": "http://127.0.0.010:8080/?token=hunter2" }""", "no query")]
    [InlineData("""{ "Url": "8080" }""", "such as http://127.0.0.1:8080")]
    [InlineData("""{ "Url": "http://127.0.0.1:8080/agent" }""", "such as http://127.0.0.1:8080")]
    [InlineData("""{ "Url": "http://dock.example:8080" }""", "belongs in AllowedHosts")]
    [InlineData("""{ "Url": "https://127.0.0.1:8443" }""", "CertificateFile: is missing")]
    [InlineData("""{ "CertificateFile": "none.pem" }""", "would not be used")]
    [InlineData("""{ "AllowedHosts": ["dock.example:8080"] }""", "no scheme, port")]
    public void Read_AMistake_IsNamedWithoutTheSecret(string section, string expected)
    {
        var problems = string.Join('\n', Assert.Throws<ConfigurationException>(() => Load(section)).Problems);

        Assert.Contains(expected, problems);
        Assert.DoesNotContain("hunter2", problems);
    }

    private HttpSettings Load(string section) =>
        ConfigurationLoader.Load(_directory.Write("config.json", $$"""{ "EdgeAgent": { "Http": {{section}} } }"""), []).Settings.Http;
}
