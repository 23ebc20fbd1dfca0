using System.Text.Json;

namespace EdgeAgent.Simulator.Setup;

/// <summary>
/// Turns a scenario file into a <see cref="Scenario"/>. Whether its values make sense is for <see cref="ScenarioRules"/>.
/// </summary>
internal static class ScenarioParser
{
    // A timer cannot wait much longer than 49 days.
    public const double MaxWaitSeconds = 30 * 86_400;

    private const int MaxScenarioMiB = 16;
    private const int MaxMistakes = 100;

    public static Scenario Load(string path)
    {
        // StreamReader follows a byte-order mark, so UTF-16 from Windows tools loads as well.
        using var reader = new StreamReader(new MemoryStream(ReadFile(path, MaxScenarioMiB)));
        return Parse(reader.ReadToEnd(), Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    public static Scenario Parse(string json, string directory)
    {
        using var document = ParseJson(json);
        var mistakes = new List<string>();
        Scenario? scenario;
        try
        {
            scenario = JsonSection.Read(document.RootElement, "", mistakes, root => ReadScenario(root, directory));
        }
        catch (InvalidOperationException e)
        {
            // How System.Text.Json reports an escape that is half of a surrogate pair.
            throw new ScenarioException([$"The scenario is not valid JSON: {e.Message}"]);
        }

        if (mistakes.Count > MaxMistakes)
        {
            throw new ScenarioException([.. mistakes[..MaxMistakes], $"There are more than these {MaxMistakes} mistakes."]);
        }

        // A value that could not be read has been reported, and what follows from its absence would only confuse.
        var unread = mistakes.Where(mistake => !mistake.Contains(JsonSection.UnknownKey, StringComparison.Ordinal)).Select(PathOf).ToList();
        mistakes.AddRange((scenario is null ? [] : ScenarioRules.Check(scenario))
            .Where(mistake => !unread.Any(path => IsWithin(path, PathOf(mistake)) || IsWithin(PathOf(mistake), path))));
        return mistakes.Count == 0 ? scenario! : throw new ScenarioException(mistakes);
    }

    public static byte[] ReadFile(string path, int maxMiB)
    {
        try
        {
            return Directory.Exists(path) ? throw new IOException("It is a folder.") : ReadAtMost(path, maxMiB);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = e is FileNotFoundException or DirectoryNotFoundException ? "There is no such file." : e.Message;
            throw new ScenarioException([$"Cannot read {path}. {cause}"]);
        }
    }

    // Pipes and devices state no length, and some never end.
    private static byte[] ReadAtMost(string path, int maxMiB)
    {
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        var chunk = new byte[64 * 1024];
        var isTooLarge = file.CanSeek && file.Length > maxMiB << 20;
        while (!isTooLarge && file.Read(chunk) is > 0 and var count)
        {
            isTooLarge = bytes.Length + count > maxMiB << 20;
            bytes.Write(chunk, 0, isTooLarge ? 0 : count);
        }

        return isTooLarge ? throw new IOException($"It is larger than {maxMiB} MiB.") : bytes.ToArray();
    }

    private static string PathOf(string mistake) => mistake.Split(':')[0];

    private static bool IsWithin(string path, string outer) =>
        $"{path}.".Replace('[', '.').StartsWith($"{outer}.".Replace('[', '.'), StringComparison.OrdinalIgnoreCase);

    private static JsonDocument ParseJson(string json)
    {
        try
        {
            return JsonDocument.Parse(
                json.TrimStart('\uFEFF'), new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        }
        catch (JsonException e)
        {
            var cause = json.Contains('\0') ? "Save the file as UTF-8." : e.Message.Split(" LineNumber:")[0];
            throw new ScenarioException([$"Line {e.LineNumber + 1}, column {e.BytePositionInLine + 1}: this is not valid JSON. {cause}"]);
        }
    }

    private static Scenario ReadScenario(JsonSection json, string directory)
    {
        var defaults = Scenario.Default;
        var replays =
            json.Texts("replay").Select(file => ReadReplay(json, file.Key, file.Text, directory)).OfType<RecordedReader>().ToList();
        return new Scenario
        {
            Seed = json.Integer("seed") ?? defaults.Seed,
            ReadsPerSecond = json.Number("readsPerSecond") ?? defaults.ReadsPerSecond,
            TotalReads = json.LongInteger("totalReads"),
            Tags = json.Sections("tags", TagParser.ReadGroup, whenMistaken: new TagGroup())
                ?? (json.Has("replay") || json.Has("scene") ? [] : defaults.Tags),
            Scene = json.Section("scene", SceneParser.Read),
            Noise = json.Number("noise") ?? defaults.Noise,
            Queue = json.Section("queue", TagParser.ReadQueue) ?? defaults.Queue,
            Faults = json.Sections("faults", TagParser.ReadFault, whenMistaken: new AccessFault(default)) ?? [],
            Instant = json.Flag("instant") ?? false,
            Profile = ReadProfile(json),
            Capabilities = ReadCapabilities(json, directory),
            Replay = [.. replays.SelectMany(replay => replay.Reports)],
            RecordedRefusals = [.. replays.SelectMany(replay => replay.Refusals)],
            Events = json.Sections("events", ReadEvent, whenMistaken: new ScenarioEvent(default)) ?? [],
            ReaderId = ReadHex(json, "readerId"),
            Llrp11 = json.Flag("llrp11"),
            UptimeClock = json.Flag("uptimeClock"),
            ClockSkew = json.Seconds("clockSkewSeconds", limit: 2e9) ?? default,
            ReportBufferSize = json.Integer("reportBufferSize") ?? defaults.ReportBufferSize,
            SplitBytes = json.Integer("splitBytes"),
            JoinDelay = json.Seconds("joinSeconds", MaxWaitSeconds) ?? default,
        };
    }

    private static ScenarioEvent ReadEvent(JsonSection json) => new(json.Choice<ScenarioAction>("do", isNeeded: true) ?? default)
    {
        At = json.Seconds("atSeconds", MaxWaitSeconds),
        Every = json.Seconds("everySeconds", MaxWaitSeconds),
        AfterReads = json.LongInteger("afterReads"),
        On = json.Text("on"),
        Times = json.Integer("times"),
        Duration = json.Seconds("seconds", MaxWaitSeconds),
        Port = json.Integer("port"),
        Message = json.Text("message"),
    };

    private static ReaderProfile? ReadProfile(JsonSection json)
    {
        var name = json.Text("profile");
        var profile = name is null ? null : ReaderProfile.Find(name);
        if (name is not null && profile is null)
        {
            json.Report("profile", $"\"{name}\" is not known. Give one of {string.Join(", ", ReaderProfile.All)}.");
        }

        return profile;
    }

    private static byte[] ReadHex(JsonSection json, string key)
    {
        var text = json.Text(key) ?? "";
        var bytes = HexWords.Parse(text);
        if (bytes is null)
        {
            json.Report(key, HexWords.Mistake(text));
        }

        return bytes ?? [];
    }

    private static ReadOnlyMemory<byte> ReadCapabilities(JsonSection json, string directory)
    {
        const string Key = "capabilities";
        if (json.Text(Key) is not { } file || ReadRecording(json, Key, file, directory) is not { } recording)
        {
            return default;
        }

        if (recording.Capabilities.IsEmpty)
        {
            json.Report(Key, $"{file} holds no GET_READER_CAPABILITIES_RESPONSE.");
        }

        return recording.Capabilities;
    }

    private static RecordedReader? ReadReplay(JsonSection json, string key, string file, string directory)
    {
        var recording = ReadRecording(json, key, file, directory);
        if (recording is { Reports: [], Refusals: [] })
        {
            json.Report(key, $"{file} holds no reports and no refusals.");
        }

        return recording;
    }

    private static RecordedReader? ReadRecording(JsonSection json, string key, string file, string directory)
    {
        try
        {
            // A scenario written on Windows should load elsewhere.
            return RecordedReader.Load(Path.Combine(directory, file.Replace('\\', '/')));
        }
        catch (ScenarioException e)
        {
            json.Report(key, e.Message);
            return null;
        }
    }
}
