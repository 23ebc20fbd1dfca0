using System.Buffers;
using System.Text.Json;
using EdgeAgent.Simulator;

namespace EdgeAgent.Commands;

/// <summary>Writes a simulated scene's ground truth as JSON Lines, each movement as it starts.</summary>
internal sealed class TruthWriter(Stream output) : IDisposable
{
    private DateTimeOffset? _sceneStart;

    public static ReadOnlySpan<byte> Signature => "{\"load\":"u8;

    public bool HasFailed { get; private set; }

    public void Write(Movement movement)
    {
        try
        {
            output.Write(HasFailed ? [] : Line(movement, _sceneStart ??= TimeProvider.System.GetUtcNow() - movement.Start));
        }
        catch (IOException error)
        {
            // This runs on the reader's timer, and the reader is still of use.
            HasFailed = true;
            ExitCode.Report(ExitCode.Failure, $"The ground truth stops here: {error.Message}");
        }
    }

    public void Dispose() => output.Dispose();

    private static ReadOnlySpan<byte> Line(Movement movement, DateTimeOffset sceneStart)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WriteString("load", movement.Load);
            json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(movement.Kind.ToString()));
            foreach (var (name, time) in new[] { ("start", movement.Start), ("crossed", movement.CrossedAt), ("end", movement.End) })
            {
                if (time < TimeSpan.MaxValue)
                {
                    json.WriteString(name, (sceneStart + time.Value).UtcDateTime);
                }
            }

            json.WriteStartArray("hex");
            foreach (var epc in movement.Epcs)
            {
                json.WriteStringValue(epc);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        return line.WrittenSpan;
    }
}
