using System.Collections;
using System.Text.Json;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Service;
using Microsoft.Extensions.Configuration;

namespace EdgeAgent.Hosting;

/// <summary>The configuration as one tree, and the checked settings from it.</summary>
internal sealed record LoadedConfiguration(string? FilePath, IConfiguration Tree, AgentSettings Settings)
{
    /// <summary>The name of .NET's console formatter, if one was chosen.</summary>
    public string? LogFormat { get; init; }
}

/// <summary>Lays the environment over the file, and the command line over both.</summary>
internal static class ConfigurationLoader
{
    /// <exception cref="ConfigurationException">Anything is wrong.</exception>
    public static LoadedConfiguration Load(string? file, IReadOnlyList<string> arguments)
    {
        var path = file switch
        {
            null => FindDefaultFile(),
            "" => throw new ConfigurationException(["--config is empty. Name a file."]),
            _ => Path.GetFullPath(file),
        };
        var overrides =
            new ConfigurationBuilder().AddInMemoryCollection(FromEnvironment()).AddInMemoryCollection(FromArguments(arguments)).Build();
        var tree = new ConfigurationBuilder()
            .AddInMemoryCollection(DefaultsFor(path))
            .Add(path is null ? new IndexedJson("{}") : FromFile(path))
            .AddConfiguration(overrides)
            .Build();

        // A service starts in a directory that nobody chose, so paths in the file are relative to the file.
        var fileDirectory = Path.GetDirectoryName(path) ?? Environment.CurrentDirectory;
        var root = new Setting(tree, key => overrides[key] is null ? fileDirectory : Environment.CurrentDirectory);
        var logFormat = ConsoleLogging.ReadFormat(root["Logging"]);
        var settings = AgentSettingsReader.Read(root, fileDirectory);
        settings = settings with { Notices = [.. settings.Notices, .. IgnoredVariables(root[AgentSettingsReader.SectionName])] };
        return new LoadedConfiguration(path, tree, settings) { LogFormat = logFormat };
    }

    // EdgeAgent_Name and EDGE_AGENT__NAME are meant for us. EDGE_AGENT_PORT, which a container platform may set, is not.
    private static IEnumerable<string> IgnoredVariables(Setting agent) =>
        from name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Order()
        where !name.Replace("__", ":", StringComparison.Ordinal).StartsWith(agent.Path + ":", StringComparison.OrdinalIgnoreCase)
        let words = name.ToUpperInvariant().Replace("EDGE_AGENT", "EDGEAGENT", StringComparison.Ordinal)
            .Split('_', StringSplitOptions.RemoveEmptyEntries)
        where words is ["EDGEAGENT", _, ..] && agent.Asked.ContainsKey(words[1])
        select $"The environment variable {name} is ignored. "
            + "An override starts with EdgeAgent and has two underscores between its keys, as in EdgeAgent__Mqtt__UserName.";

    private static string? FindDefaultFile() =>
        ((string[])[Environment.CurrentDirectory, AppContext.BaseDirectory, ServicePaths.ConfigurationDirectory])
        .Select(directory => Path.Combine(directory, ServicePaths.ConfigurationName)).FirstOrDefault(File.Exists);

    // Whichever file is copied into /etc, and whichever command reads it, the service's data is not beside it.
    private static List<KeyValuePair<string, string?>> DefaultsFor(string? path) =>
        Path.GetDirectoryName(path) == ServicePaths.ConfigurationDirectory
            ? [new($"{AgentSettingsReader.SectionName}:{nameof(AgentSettings.DataDirectory)}", ServicePaths.DataDirectory)]
            : [];

    private static IndexedJson FromFile(string path)
    {
        try
        {
            return new IndexedJson(ConfigurationText.Read(path));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new ConfigurationException([$"{path}: no such file. Check --config."]);
        }
        catch (JsonException error)
        {
            // The parser's own message can quote the file, passwords included.
            throw new ConfigurationException(
            [
                $"{path}: not valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}. "
                + "Look there, and just before, for a missing comma, quote or bracket, a curly quote, or a backslash that is not doubled. "
                + "Digits with a leading zero, such as a company prefix, need quotes.",
            ]);
        }
        catch (UnauthorizedAccessException)
        {
            throw new ConfigurationException([$"{path}: the user {Environment.UserName} may not read it."]);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new ConfigurationException([$"{path}: {error.Message}"]);
        }
    }

    // Only our own sections: the rest of the environment is not a list of misspelt settings.
    private static Dictionary<string, string?> FromEnvironment()
    {
        var values = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            var key = ((string)variable.Key).Replace("__", ":", StringComparison.Ordinal);
            if (key.StartsWith(AgentSettingsReader.SectionName + ":", StringComparison.OrdinalIgnoreCase)
                || key.StartsWith("Logging:", StringComparison.OrdinalIgnoreCase))
            {
                values[key] = (string?)variable.Value;
            }
        }

        return values;
    }

    private static Dictionary<string, string?> FromArguments(IReadOnlyList<string> arguments)
    {
        var values = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < arguments.Count; i++)
        {
            var parts = arguments[i].Split('=', 2);
            if (!IsOverride(parts[0]))
            {
                throw NotAnOverride(parts[0]);
            }

            values[parts[0][2..]] = parts.Length == 2 ? parts[1]
                : i + 1 < arguments.Count && !IsOverride(arguments[i + 1]) ? arguments[++i]
                : throw new ConfigurationException([$"{parts[0]}: has no value. Give it as {parts[0]}=VALUE."]);
        }

        return values;
    }

    private static bool IsOverride(string argument) =>
        argument.StartsWith("--", StringComparison.Ordinal) && argument.Contains(':', StringComparison.Ordinal);

    private static ConfigurationException NotAnOverride(string argument) =>
        new([$"{argument}: no such option. A file is given as --config FILE, and a setting as --EdgeAgent:Name=dock-7."]);
}
