using System.Globalization;
using EdgeAgent.Core.Configuration;

namespace EdgeAgent.Core.Commissioning;

// Not a record: its generated ToString would print them.
internal sealed class Passwords(uint? access = null, uint? kill = null)
{
    public const string AccessVariable = "EDGE_AGENT_ACCESS_PASSWORD";
    public const string KillVariable = "EDGE_AGENT_KILL_PASSWORD";

    public uint? Access => access;

    public uint? Kill => kill;

    /// <summary>Each comes from its file if one is named, or else from the environment.</summary>
    /// <exception cref="ConfigurationException">A file cannot be read, or a password is not eight hex digits.</exception>
    public static Passwords Load(string? accessFile, string? killFile) =>
        new(Load(AccessVariable, accessFile, "access"), Load(KillVariable, killFile, "kill"));

    // No message names the file, since a password given in its place would show.
    private static uint? Load(string variable, string? file, string kind)
    {
        string? text;
        try
        {
            text = (file is null ? Environment.GetEnvironmentVariable(variable) : ConfigurationText.ReadText(file))?.Trim();
        }
        catch (FormatException error)
        {
            throw new ConfigurationException([$"The {kind} password's file cannot be read: {error.Message}"]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ConfigurationException([$"The {kind} password's file cannot be read. Check its path, and who may read it."]);
        }

        return file is null && string.IsNullOrEmpty(text) ? null
            : text is { Length: 8 } && text.All(char.IsAsciiHexDigit)
                ? uint.Parse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)
            : throw new ConfigurationException(
                [$"{(file is null ? variable : $"The {kind} password's file")} must hold exactly 8 hex digits."]);
    }
}
