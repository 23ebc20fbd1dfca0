using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace EdgeAgent.Core.Configuration;

/// <summary>
/// One place in the configuration tree. Reading a bad value notes the mistake and gives null, so that one pass finds every mistake.
/// It remembers which keys were asked for: whatever else stands there is misspelt. The editors' schema is made from the same record.
/// </summary>
internal sealed class Setting
{
    private const string ListRemedy = "Put [ and ] around it, or number the items in an override (…:0, …:1).";

    private readonly IConfiguration _node;
    private readonly Context _context;
    private readonly Setting? _parent;
    private readonly Dictionary<string, Setting> _asked = new(StringComparer.OrdinalIgnoreCase);
    private bool _judged;
    private bool _isLoneItem;

    /// <summary>
    /// The root. <paramref name="directoryOf"/> gives, for a setting's path, the directory its file names are relative to.
    /// </summary>
    public Setting(IConfiguration root, Func<string, string> directoryOf)
        : this(root, new Context([], directoryOf), parent: null)
    {
    }

    private Setting(IConfiguration node, Context context, Setting? parent)
    {
        _node = node;
        _parent = parent;
        _context = context;
    }

    public string Path => (_node as IConfigurationSection)?.Path ?? "";

    public bool IsSet => Value is not null || HasChildren;

    public IReadOnlyList<string> Problems => _context.Problems;

    /// <summary>The paths of all settings that were asked for below this one.</summary>
    public IEnumerable<string> KnownPaths => _asked.Values.SelectMany(child => child.KnownPaths.Prepend(child.Path));

    /// <summary>The keys that were asked for here, in that order.</summary>
    public IReadOnlyDictionary<string, Setting> Asked => _asked;

    /// <summary>What this setting was read as. Null for an object.</summary>
    public SettingShape? Shape { get; private set; }

    private string? Value => (_node as IConfigurationSection)?.Value is { Length: > 0 } value ? value : null;

    private bool HasChildren => !_isLoneItem && _node.GetChildren().Any();

    public Setting this[string key] =>
        _asked.TryGetValue(key, out var child) ? child : _asked[key] = new Setting(_node.GetSection(key), _context, this);

    public void Report(string problem) => _context.Problems.Add($"{Path}: {problem}");

    /// <summary>Reports a setting that must be there and is not.</summary>
    public Setting Required(string what)
    {
        if (!IsSet)
        {
            Report($"is missing. Give {what}.");
        }

        return this;
    }

    /// <summary>Leaves this part of the tree to another reader.</summary>
    public void Ignore() => _judged = true;

    /// <summary>The text exactly as given, or that of the file named by this key with "File" added. No message shows it.</summary>
    public string? Secret()
    {
        var given = OneValue(new SettingShape.Secret());
        if (_parent is null || _node is not IConfigurationSection { Key: var key } || key.All(char.IsAsciiDigit))
        {
            return given;
        }

        var file = _parent[key + "File"];
        if (file.FullPath() is not { } path)
        {
            return given;
        }

        if (given is not null)
        {
            file.Report($"is set, and so is {key}. Give one of the two.");
            return given;
        }

        return SecretFile.Read(path, file.Report);
    }

    public string? Text() => Text(new SettingShape.Text());

    public string? FullPath() => Text() switch
    {
        null => null,
        var text when text.Any(char.IsControl) =>
            Refuse<string>(text, @"a path. In JSON, write a backslash twice (C:\\data) or use forward slashes"),
        var text when text is ['~'] or ['~', '/' or '\\', ..] or ['$' or '%', ..] =>
            Refuse<string>(text, "the path in full, as ~ and variables are not filled in"),
        var text => System.IO.Path.GetFullPath(text, _context.DirectoryOf(Path)),
    };

    public int? Integer(int min, int max) => Text(new SettingShape.Number(min, max, IsWhole: true)) switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            && value >= min && value <= max => value,
        var text => Refuse<int?>(text, $"a whole number from {min} to {max}"),
    };

    public double? Number(double min, double max) => Text(new SettingShape.Number(min, max, IsWhole: false)) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= min && value <= max => value,
        var text => Refuse<double?>(text, $"a number from {min} to {max}, with a point for decimals and no unit"),
    };

    public bool? Flag() => Text(new SettingShape.Flag()) switch
    {
        null => null,
        var text when bool.TryParse(text, out var value) => value,
        var text => Refuse<bool?>(text, "true or false"),
    };

    // .NET reads "10" as ten days and "00:10" as ten minutes, so only the full form is taken.
    public TimeSpan? Duration(TimeSpan min, TimeSpan max) => Text(new SettingShape.Duration(min, max)) switch
    {
        null => null,
        var text when text.Count(':') == 2 && TimeSpan.TryParseExact(text, "c", CultureInfo.InvariantCulture, out var value) =>
            value >= min && value <= max ? value : Refuse<TimeSpan?>(text, $"a duration from {Format(min)} to {Format(max)}"),
        var text when text.Count(':') == 2 && text.All(letter => letter is ':' or '.' || char.IsAsciiDigit(letter)) =>
            Refuse<TimeSpan?>(text, "hours:minutes:seconds up to 23:59:59. Days go in front, as in \"1.00:00:00\""),
        var text => Refuse<TimeSpan?>(text, "hours:minutes:seconds, such as \"00:00:10\" for ten seconds"),
    };

    /// <summary>One of the given words, in any case, as it is spelt there.</summary>
    public string? OneOf(params string[] words) => Text(new SettingShape.Choice(words)) switch
    {
        null => null,
        var text => words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? Refuse<string>(text, $"one of {string.Join(", ", words)}"),
    };

    public T? OneOf<T>()
        where T : struct, Enum => OneOf(Enum.GetNames<T>()) is { } name ? Enum.Parse<T>(name) : null;

    /// <summary>The items of a list. A lone value is a list of one, and as an override it replaces the file's list.</summary>
    public IReadOnlyList<Setting> Items()
    {
        Shape = new SettingShape.List();
        if (Value is not null)
        {
            _isLoneItem = true;
            return [this];
        }

        var keys = _node.GetChildren().Select(child => child.Key).ToList();
        if (!keys.TrueForAll(key => key.All(char.IsAsciiDigit)))
        {
            Report($"takes a list. {ListRemedy}");
            _judged = true;
            return [];
        }

        return [.. keys.Select(key => this[key])];
    }

    /// <summary>Every value below this one, whatever its key.</summary>
    public IEnumerable<Setting> Descendants() => _node.AsEnumerable()
        .Where(pair => pair.Value is not null && pair.Key.Length > Path.Length)
        .Select(pair => new Setting(_node.GetSection(pair.Key[(Path.Length + 1)..]), _context, parent: null));

    /// <summary>Call once everything has been read.</summary>
    public void ReportUnknownKeys()
    {
        if (_judged)
        {
            return;
        }

        if (Value is not null)
        {
            Report($"takes an object with the keys {string.Join(", ", _asked.Keys)}, not a value.");
        }

        foreach (var child in _node.GetChildren())
        {
            if (_asked.TryGetValue(child.Key, out var known))
            {
                known.ReportUnknownKeys();
            }
            else if (Problems.Count <= ConfigurationException.MaxProblems)
            {
                _context.Problems.Add($"{PlainText.Of(child.Path)}: no such setting. {Suggest(child.Key)}");
            }
        }
    }

    /// <summary>Notes that a value is not what this setting takes.</summary>
    public T? Refuse<T>(string text, string expected)
    {
        var asList = _isLoneItem && text.AsSpan().ContainsAny(",; ") ? $" For several, use a list. {ListRemedy}" : "";
        Report($"\"{PlainText.Of(text)}\" is not valid. Give {expected}.{asList}");
        return default;
    }

    private static string Format(TimeSpan duration) => duration.ToString("c", CultureInfo.InvariantCulture);

    private string? Text(SettingShape shape) => OneValue(shape)?.Trim() is { Length: > 0 } text ? text : null;

    private string? OneValue(SettingShape shape)
    {
        if (HasChildren)
        {
            Report("takes one value, not a list or an object.");
        }

        // A second look, such as for the text of a message, says nothing new about the kind.
        Shape ??= shape;
        _judged = true;
        return Value;
    }

    private string Suggest(string key)
    {
        if (Spelling.Nearest(key, _asked.Keys) is { } nearest)
        {
            return $"Did you mean {nearest}?";
        }

        // Enabled switches whatever holds it, so it would mean something else anywhere else.
        var deeper = KnownPaths.FirstOrDefault(path => path.EndsWith(":" + key, StringComparison.OrdinalIgnoreCase));
        if (deeper is not null && !key.Equals("Enabled", StringComparison.OrdinalIgnoreCase))
        {
            return $"It belongs at {deeper}.";
        }

        var remove = _parent?.SectionHereOrAbove(key) is { } outer ? $"Move it out to {outer.Path}" : "Remove it";
        return $"{remove}, or use one of {string.Join(", ", _asked.Keys)}.";
    }

    // A closing brace in the wrong place puts one section inside another.
    private Setting? SectionHereOrAbove(string key) =>
        _asked.GetValueOrDefault(key) is { Shape: null or SettingShape.List } section ? section : _parent?.SectionHereOrAbove(key);

    private sealed record Context(List<string> Problems, Func<string, string> DirectoryOf);
}
