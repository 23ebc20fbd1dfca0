using System.Collections.Concurrent;
using EdgeAgent.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Http;

internal sealed record Route(string Method, RequestDelegate Handle, Audience Audience = Audience.Trusted);

/// <summary>
/// Every request's way: access rules, then its route. The paths are fixed, so a table does what routing middleware would.
/// </summary>
internal sealed class Router
{
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private readonly ConcurrentDictionary<string, long> _refusals = new(AccessRules.Codes.Select(code => KeyValuePair.Create(code, 0L)));
    private readonly AccessRules _access;
    private readonly ILogger _log;
    private readonly LogThrottle _throttle;

    public Router(Agent agent, TimeProvider time, ILogger log, CancellationToken stop)
    {
        (_access, _log, _throttle) = (new AccessRules(agent.Settings.Http, time), log, new LogThrottle(time));
        var status = new StatusRoutes(agent, time);
        var events = new EventStream(time, stop);
        var translation = new TranslationRoutes(agent);
        var commands = new CommandRoutes(agent, time);
        agent.Events.Listen(events.Recent.Add);
        Routes = new Dictionary<string, Route>(EmbeddedFiles.Dashboard())
        {
            ["/healthz"] = new("GET", status.HealthAsync, Audience.Probe),
            ["/readyz"] = new("GET", status.ReadinessAsync, Audience.Probe),
            ["/metrics"] = new("GET", new MetricsRoute(agent, events, _refusals, time).SendAsync),
            ["/api/v1/openapi.json"] = EmbeddedFiles.Serve("openapi.json"),
            ["/api/v1/status"] = new("GET", status.StatusAsync),
            ["/api/v1/tags"] = new("GET", new TagsRoute(agent, time).SendAsync),
            ["/api/v1/events"] = new("GET", events.SendAsync),
            ["/api/v1/decode"] = new("POST", translation.DecodeAsync),
            ["/api/v1/encode"] = new("POST", translation.EncodeAsync),
            ["/api/v1/write"] = new("POST", context => commands.RunAsync(context, "write")),
            ["/api/v1/outputs"] = new("POST", context => commands.RunAsync(context, "set-output")),
        };
    }

    public IReadOnlyDictionary<string, Route> Routes { get; }

    public async Task HandleAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy = ContentPolicy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        response.Headers["Referrer-Policy"] = "same-origin";
        try
        {
            var route = Routes.GetValueOrDefault(request.Path.Value ?? "");
            if (_access.Check(context, route?.Audience ?? Audience.Trusted) is { } refusal)
            {
                Count(refusal, context);
                await refusal.SendAsync(response);
            }
            else
            {
                await Handler(route, context)(context);
            }
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested && !response.HasStarted)
        {
            await ToProblem(error, request).SendAsync(response);
        }
    }

    private static RequestDelegate Handler(Route? route, HttpContext context)
    {
        if (route is null)
        {
            throw new ProblemException(
                StatusCodes.Status404NotFound, "not-found", "There is no such route. /api/v1/openapi.json lists them.");
        }

        if ((context.Request.Method is "HEAD" ? "GET" : context.Request.Method) != route.Method)
        {
            context.Response.Headers.Allow = route.Method is "GET" ? "GET, HEAD" : route.Method;
            throw new ProblemException(StatusCodes.Status405MethodNotAllowed, "wrong-method", $"This route takes {route.Method}.");
        }

        return route.Handle;
    }

    private void Count(Problem refusal, HttpContext context)
    {
        _refusals.AddOrUpdate(refusal.Code, 1, (_, count) => count + 1);
        if (_throttle.Allows(refusal.Code))
        {
            _log.Refused(context.Connection.RemoteIpAddress, refusal.Detail);
        }
    }

    private Problem ToProblem(Exception error, HttpRequest request)
    {
        switch (error)
        {
            case ProblemException known:
                return known.Problem;
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large:
                return new(large.StatusCode, "too-large", $"A request's body has at most {HttpLimits.BodyBytes} bytes.");
            case BadHttpRequestException bad:
                return new(bad.StatusCode, "invalid", bad.Message);
            default:
                if (_throttle.Allows(error.GetType().Name))
                {
                    _log.RequestFailed(error, PlainText.Of(request.Path));
                }

                return new(StatusCodes.Status500InternalServerError, "agent-error", "The request failed. The agent's log says why.");
        }
    }
}
