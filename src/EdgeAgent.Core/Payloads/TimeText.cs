using System.Globalization;

namespace EdgeAgent.Core.Payloads;

/// <summary>A time as payloads give it: UTC with milliseconds. Reads come in bursts, so the last text is kept.</summary>
internal sealed class TimeText
{
    public const int ScratchBytes = 32;

    private const int Bytes = 24;

    private readonly byte[] _text = new byte[ScratchBytes];
    private long _milliseconds = -1;

    public static ReadOnlySpan<byte> Format(DateTime utc, Span<byte> scratch)
    {
        DateTime.SpecifyKind(utc, DateTimeKind.Utc).TryFormat(scratch, out _, "O", CultureInfo.InvariantCulture);
        scratch[Bytes - 1] = (byte)'Z';
        return scratch[..Bytes];
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Of(DateTime utc)
    {
        var milliseconds = utc.Ticks / TimeSpan.TicksPerMillisecond;
        if (milliseconds == _milliseconds)
        {
            return _text.AsSpan(0, Bytes);
        }

        _milliseconds = milliseconds;
        return Format(utc, _text);
    }
}
