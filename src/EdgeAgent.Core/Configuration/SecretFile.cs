namespace EdgeAgent.Core.Configuration;

internal static class SecretFile
{
    /// <summary>The file's one line, without the line end that editors and shells add. Spaces belong to the secret.</summary>
    public static string? Read(string path, Action<string> report)
    {
        try
        {
            var secret = ConfigurationText.ReadText(path).TrimEnd('\r', '\n');
            if (secret.Length > 0 && !secret.AsSpan().ContainsAny('\r', '\n'))
            {
                return secret;
            }

            report($"{path} {(secret.Length == 0 ? "is empty" : "has more than one line")}. It must hold the secret and nothing else.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            report($"{path}: no such file.");
        }
        catch (UnauthorizedAccessException)
        {
            report($"{path}: the user {Environment.UserName} may not read it.");
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            report($"{path}: {error.Message}");
        }

        return null;
    }
}
