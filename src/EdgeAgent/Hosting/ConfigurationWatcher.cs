using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace EdgeAgent.Hosting;

/// <summary>Applies edits of the configuration file to the running agent. A bad edit is reported and changes nothing.</summary>
/// <param name="atStart">What the agent was started with.</param>
/// <param name="load">Loads the file again, with the same overrides.</param>
/// <param name="log">Takes what came of each edit.</param>
internal sealed class ConfigurationWatcher(LoadedConfiguration atStart, Func<LoadedConfiguration> load, ILogger log)
{
    // Polled: change notices miss files that are replaced through a link, and network drives.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.5);

    private static readonly string[] LiveSections =
    [
        "Readers", "Reads:Enabled", "Reads:RepeatWindow", "CompanyPrefixes", "CompanyPrefixTable",
        "Filters", "Presence", "Zones", "Portals", "Outputs",
    ];

    private LoadedConfiguration? _applied;
    private string? _seen;
    private string? _handled;

    public async Task RunAsync(Agent agent, TimeProvider time, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(PollInterval, time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await CheckAsync(agent);
        }
    }

    /// <summary>An edit counts once two checks in a row have seen it, so that a file is not read half saved.</summary>
    public async Task CheckAsync(Agent agent)
    {
        var (before, now) = (_seen, _seen = Content());
        if (now != before || now == _handled)
        {
            return;
        }

        _handled = now;
        try
        {
            await ApplyAsync(agent, load());
        }
        catch (ConfigurationException error)
        {
            log.EditRefused(atStart.FilePath, string.Join(' ', error.Problems));
        }
        catch (AgentException error)
        {
            log.EditRefused(atStart.FilePath, error.Message);
        }
    }

    private static HashSet<(string Key, string? Value)> Values(IConfiguration tree, bool relative = false) =>
        [.. tree.AsEnumerable(relative).Where(pair => !string.IsNullOrEmpty(pair.Value)).Select(pair => (pair.Key, pair.Value))];

    private static List<string> ChangedKeys(LoadedConfiguration from, LoadedConfiguration to)
    {
        var changed = Values(from.Tree);
        changed.SymmetricExceptWith(Values(to.Tree));
        return [.. changed.Select(pair => pair.Key).Where(key => key != "$schema").Distinct().Order(StringComparer.Ordinal)];
    }

    private static bool IsLive(string key) => LiveSections.Any(
        section => $"{key}:".StartsWith($"{AgentSettingsReader.SectionName}:{section}:", StringComparison.OrdinalIgnoreCase));

    // By its text, wherever it stands in the list. Its masks also depend on the company prefixes.
    private static bool IsSameReader(string name, LoadedConfiguration from, LoadedConfiguration to) =>
        Find(name, from) is var (before, beforeText) && Find(name, to) is var (after, afterText)
        && beforeText.SetEquals(afterText) && before.Options.Masks.SequenceEqual(after.Options.Masks);

    private static (ReaderSettings, HashSet<(string, string?)>)? Find(string name, LoadedConfiguration configuration) =>
        configuration.Settings.Readers.Zip(configuration.Tree.GetSection($"{AgentSettingsReader.SectionName}:Readers").GetChildren())
            .FirstOrDefault(pair => pair.First.Name == name) is ({ } reader, { } section)
            ? (reader, Values(section, relative: true))
            : null;

    private async Task ApplyAsync(Agent agent, LoadedConfiguration edited)
    {
        var applied = _applied ?? atStart;
        var changed = ChangedKeys(applied, edited);
        if (changed.Exists(IsLive))
        {
            await agent.ApplyAsync(edited.Settings, name => IsSameReader(name, applied, edited));
            log.EditApplied(edited.FilePath);
        }

        _applied = edited;
        if (changed.Count > 0 && ChangedKeys(atStart, edited).FindAll(key => !IsLive(key)) is [_, ..] waiting)
        {
            log.EditNeedsRestart(PlainText.Of(string.Join(", ", waiting)));
        }
    }

    private string Content()
    {
        try
        {
            return Convert.ToBase64String(ConfigurationText.ReadBytes(atStart.FilePath!));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException)
        {
            // Loading it will say what is wrong.
            return error.GetType().Name;
        }
    }
}
