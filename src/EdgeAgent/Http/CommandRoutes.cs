using System.Text;
using System.Text.Json;
using EdgeAgent.Core;
using EdgeAgent.Core.Commands;
using EdgeAgent.Core.Payloads;
using Microsoft.AspNetCore.Http;

namespace EdgeAgent.Http;

/// <summary>Hands a request to the service that also runs MQTT's commands, so that both have the same checks and the same ledger.</summary>
internal sealed class CommandRoutes(Agent agent, TimeProvider time)
{
    // A command that waits behind others must not run after its sender has given up and walked on.
    private static readonly TimeSpan DefaultLife = TimeSpan.FromSeconds(30);

    public async Task RunAsync(HttpContext context, string type)
    {
        if (!agent.Settings.Http.AllowWrites || agent.Commands is not { } commands)
        {
            throw new ProblemException(StatusCodes.Status403Forbidden, "writes-off",
                "Writing over HTTP is off. Set EdgeAgent:Http:AllowWrites to true and restart the agent.");
        }

        var bytes = await commands.ExecuteAsync(ToCommand(await context.Request.ReadJsonAsync(), type));
        var result = JsonElement.Parse(bytes);
        if (result.GetProperty("ok").GetBoolean())
        {
            await context.Response.SendAsync(Exchange.JsonType, bytes);
            return;
        }

        var outcome = result.GetProperty("outcome").GetString()!;
        var detail = result.TryGetProperty("error", out var error) ? error.GetString()! : outcome;
        await new Problem(StatusOf(outcome), outcome, detail).SendAsync(context.Response, json =>
        {
            json.WritePropertyName("result"u8);
            result.WriteTo(json);
        });
    }

    private static int StatusOf(string outcome) => outcome switch
    {
        CommandResults.Invalid => StatusCodes.Status400BadRequest,
        CommandResults.IdReused => StatusCodes.Status409Conflict,
        CommandResults.AgentError => StatusCodes.Status500InternalServerError,
        "reader-offline" or "interrupted" => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status422UnprocessableEntity,
    };

    private byte[] ToCommand(byte[] body, string type)
    {
        try
        {
            var given = JsonElement.Parse(body.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? body.AsSpan(3) : body)
                .EnumerateObject().Where(property => property.Value.ValueKind != JsonValueKind.Null).ToList();
            if (given.Exists(property => property.Name == "type"))
            {
                throw ProblemException.Invalid("Leave out \"type\": the route sets it.");
            }

            return PayloadJson.Object(json =>
            {
                given.ForEach(property => property.WriteTo(json));
                json.WriteString("type"u8, type);
                if (!given.Exists(property => property.Name == "id"))
                {
                    json.WriteString("id"u8, $"http-{Guid.NewGuid():N}");
                }

                if (!given.Exists(property => property.Name == "expires"))
                {
                    json.WriteTime("expires"u8, (time.GetUtcNow() + DefaultLife).UtcDateTime);
                }
            });
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw ProblemException.Invalid($"The body must be one JSON object in UTF-8, of at most {CommandFields.MaxDepth} levels.");
        }
    }
}
