using System.CommandLine;
using EdgeAgent.Hosting;
using EdgeAgent.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var config = ConfigCommand.FileOption();
        var record = CommonOptions.Record();
        var settings = ConfigCommand.Overrides();
        var command = new Command("run", "Run the service. Environment variables and --Section:Key=value override the file.")
        {
            config, record, settings,
        };
        return command.Runs(parsed => WindowsService.ReportingFailureToStart(() =>
        {
            var overrides = parsed.GetValue(settings) ?? [];
            var loaded = ConfigurationLoader.Load(parsed.GetValue(config), overrides);
            return RunAsync(loaded with { Settings = loaded.Settings with { RecordPath = parsed.GetValue(record) } }, overrides);
        }));
    }

    private static async Task<int> RunAsync(LoadedConfiguration configuration, IReadOnlyList<string> overrides)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Logging.AddStandardError(configuration.LogFormat).AddConfiguration(configuration.Tree.GetSection("Logging"));
        builder.Services.AddSingleton(configuration.Settings).AddSingleton<AgentService>()
            .AddHostedService(services => services.GetRequiredService<AgentService>());
        if (configuration.FilePath is { } path)
        {
            builder.Services.AddHostedService<ReloadService>().AddSingleton(services => new ConfigurationWatcher(
                configuration, () =>
                    ConfigurationLoader.Load(path, overrides), services.GetRequiredService<ILoggerFactory>().CreateLogger("EdgeAgent")));
        }

        builder.Services.AddSystemdNotifications().AddWindowsServiceLifetime();
        using var host = builder.Build();
        await host.StartAsync();
        await using var http = HttpServer.Start(
            host.Services.GetRequiredService<AgentService>().Agent!, TimeProvider.System,
                host.Services.GetRequiredService<ILoggerFactory>());
        await host.WaitForShutdownAsync();
        return host.Services.GetRequiredService<AgentService>().StoppedCleanly ? ExitCode.Success : ExitCode.Failure;
    }
}
