using System.CommandLine;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Core.Mqtt;
using EdgeAgent.Hosting;
using EdgeAgent.Service;

namespace EdgeAgent.Commands;

internal static class ConfigCommand
{
    public static Command Create() => new("config", "Check a configuration, or print its JSON Schema.") { CreateCheck(), CreateSchema() };

    public static Option<string> FileOption() => new("--config")
    {
        Description = "The configuration file. Default: appsettings.json here, or beside the program, or the installed service's.",
        HelpName = "FILE",
    };

    public static Argument<string[]> Overrides() => new("OVERRIDE")
    {
        Description = "A setting that takes the place of the file's, such as --EdgeAgent:Name=dock-7.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static Command CreateCheck()
    {
        var (config, settings) = (FileOption(), Overrides());
        var command = new Command("check", "List every mistake that run would refuse, with the same overrides.") { config, settings };
        return command.Runs(parsed =>
        {
            // A script that tests a file is likely to name it without the option.
            var (file, overrides) = (parsed.GetValue(config), parsed.GetValue(settings) ?? []);
            if (file is null && overrides is [var first, ..] && !first.StartsWith('-'))
            {
                (file, overrides) = (first, [.. overrides.Skip(1)]);
            }

            var loaded = ConfigurationLoader.Load(file, overrides);
            if (loaded.FilePath is null && !loaded.Tree.GetChildren().Any())
            {
                throw new ConfigurationException(
                    [$"there is no {ServicePaths.ConfigurationName} here to check. Name a file with --config."]);
            }

            Describe(loaded);
            return Task.FromResult(ExitCode.Success);
        });
    }

    private static Command CreateSchema() => new Command("schema", "Print the JSON Schema of the configuration, for editors.").Runs(_ =>
    {
        Console.Write(ShippedFiles.Read(ShippedFiles.Schema));
        return Task.FromResult(ExitCode.Success);
    });

    private static void Describe(LoadedConfiguration loaded)
    {
        var settings = loaded.Settings;
        Console.WriteLine($"{loaded.FilePath ?? "The configuration"} is valid.");
        Console.WriteLine($"  Agent   {settings.Name}");
        Console.WriteLine($"  Data    {settings.DataDirectory}");
        foreach (var reader in settings.Readers)
        {
            var link = reader.DialsIn ? $"dials in to {settings.Listener.EndPoint}" : $"{reader.Options.Host} port {reader.Options.Port}";
            Console.WriteLine($"  Reader  {reader.Name}, {link}");
        }

        var brokers = settings.Mqtt.Brokers.Select(BrokerConnection.Display);
        foreach (var broker in brokers.DefaultIfEmpty($"embedded, port {settings.Mqtt.EmbeddedPort}"))
        {
            Console.WriteLine($"  Broker  {broker}");
        }

        foreach (var notice in settings.Notices)
        {
            Console.Error.WriteLine($"warning: {notice}");
        }
    }
}
