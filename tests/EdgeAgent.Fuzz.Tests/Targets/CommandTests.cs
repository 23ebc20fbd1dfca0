using System.Text;
using System.Text.Json;
using EdgeAgent.Core;
using EdgeAgent.Hosting;
using EdgeAgent.Http;
using EdgeAgent.Simulator;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeAgent.Fuzz.Tests;

/// <summary>The commands have expired, so those that pass every check end there and not at a tag.</summary>
public class CommandTests(CommandTests.RunningAgent running) : IClassFixture<CommandTests.RunningAgent>
{
    private const string Expires = """ "expires":"2020-03-01T08:16:00+01:00" """;

    private static readonly string[] Writes =
    [
        """ "reader":"door-1","input":"00037000302414","gcpLength":7,"filter":1,"antenna":1,"chipSerial":true,"userMemory":"CAFE0001" """,
        """ "input":"(01)80614141123458","serial":"7","scheme":"sgtin++","hostname":"a.example","userMemory":"(17)261231(10)A1" """,
        """ "input":"urn:epc:raw:32.xA1.x12345678","permalock":["epc"],"confirmPermanent":true,"replace":true,"dryRun":true """,
        """ "input":"25SUN123456789","afi":"A1","overwrite":true,"allowNoSerial":false,"lock":[] """,
    ];

    [Fact]
    public void MqttCommand_Mutated_GetsAResultAndNoAgentError()
    {
        string[] bodies =
            [.. Writes.Select(write => $"\"type\":\"write\",{write}"),
                """ "type":"set-output","port":1,"high":true""", "\"type\":\"start-reader\""];
        var (seeds, sent) = (Mutate.Utf8(bodies.Select(body => $$"""{"id":"@",{{Expires}},{{body}}}""")), 0);
        new Fuzzer(seeds, MutateJson.From(seeds), input =>
        {
            // Under an id that was used before, the rest would not be looked at.
            var command = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(input).Replace("@", $"{++sent}", StringComparison.Ordinal));
            var result = JsonElement.Parse(running.Agent.Commands!.ExecuteAsync(command).Result);

            var outcome = result.GetProperty("outcome").GetString();
            Assert.True(outcome != "agent-error", $"{result}");
            return outcome != "invalid";
        }).Check(200);
    }

    [Fact]
    public void HttpWrite_Mutated_GetsAnAnswerAndNoServerError()
    {
        var (seeds, routes) =
            (Mutate.Utf8(Writes.Select(write => $"{{{Expires},{write}}}")), new CommandRoutes(running.Agent, TimeProvider.System));
        new Fuzzer(seeds, MutateJson.From(seeds), body => Post(body, context => routes.RunAsync(context, "write")) != 400).Check(100);
    }

    [Fact]
    public void HttpDecodeAndEncode_Mutated_GetAnAnswerAndNoServerError()
    {
        var seeds = Mutate.Utf8(
        [
            .. TagCases.Texts.Where((_, index) => index % 16 == 0)
                .Select(text => JsonSerializer.Serialize(new { input = text.AsText(), gcpLength = 7 })),
            """{"input":"80614141123458","from":"gtin","serial":"7","scheme":"sgtin++","filter":3,"hostname":"a.example"}""",
            """{"input":"30003074257BF7194E4000001A85","bank":"epc"}""", """{"input":"E2801105200074C3A1B20916","bank":"tid"}""",
            """{"input":"090102ABCD00","bank":"user"}""", """{"input":"25SUN123456789","afi":"A1"}""",
            """{"input":"CB54D53B1CB3","afi":"A1"}""",
        ]);
        var routes = new TranslationRoutes(running.Agent);
        new Fuzzer(seeds, MutateJson.From(seeds), body => Post(body, routes.DecodeAsync) == 200 | Post(body, routes.EncodeAsync) == 200)
            .Check(500);
    }

    private static int Post(byte[] body, RequestDelegate route)
    {
        var answer = new MemoryStream();
        var context = new DefaultHttpContext { Request = { ContentType = "application/json", Body = new MemoryStream(body) } };
        context.Response.Body = answer;
        try
        {
            route(context).GetAwaiter().GetResult();
        }
        catch (ProblemException refusal)
        {
            refusal.Problem.SendAsync(context.Response).GetAwaiter().GetResult();
        }

        var json = JsonElement.Parse(answer.ToArray());
        Assert.True(context.Response.StatusCode != 500, $"{json}");
        return context.Response.StatusCode;
    }

    public sealed class RunningAgent : IAsyncLifetime
    {
        private readonly TempDirectory _folder = new();
        private readonly SimulatedReader _reader = SimulatedReader.Start(new() { Scenario = new() { Tags = [] } });

        internal Agent Agent { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var path = _folder.Write("appsettings.json", $$"""
                { "EdgeAgent": {
                    "Readers": [{ "Name": "door-1", "Host": "127.0.0.1", "Port": {{_reader.Port}} }],
                    "Mqtt": { "EmbeddedPort": {{Loopback.FreePort()}} },
                    "Http": { "AllowWrites": true },
                    "Commissioning": { "LookTime": "00:00:00", "TagTimeout": "00:00:00.05" } } }
                """);
            Agent = await Agent.StartAsync(ConfigurationLoader.Load(path, []).Settings, TimeProvider.System, NullLoggerFactory.Instance);
        }

        public async ValueTask DisposeAsync()
        {
            await Agent.StopAsync();
            await _reader.DisposeAsync();
            _folder.Dispose();
        }
    }
}
