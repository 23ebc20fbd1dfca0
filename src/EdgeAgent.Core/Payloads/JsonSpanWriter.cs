using System.Globalization;
using System.Runtime.CompilerServices;

namespace EdgeAgent.Core.Payloads;

/// <summary>
/// Writes the same text as a Utf8JsonWriter with <see cref="PayloadJson.Options"/>,
/// without its checks and copies (the `throughput` benchmark).
/// Each value follows a <c>lead</c>, which is the JSON before it, such as <c>,"count":</c>. The span must be long enough.
/// </summary>
internal ref struct JsonSpanWriter(Span<byte> span)
{
    /// <summary>A byte that is not UTF-8 becomes \uFFFD.</summary>
    public const int MaxBytesPerTextByte = 6;

    private readonly Span<byte> _span = span;

    public int Length { get; private set; }

    private readonly Span<byte> Free => _span[Length..];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raw(scoped ReadOnlySpan<byte> json)
    {
        json.CopyTo(Free);
        Length += json.Length;
    }

    /// <summary>Text that needs no escapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Quoted(scoped ReadOnlySpan<byte> lead, scoped ReadOnlySpan<byte> ascii)
    {
        Raw(lead);
        Quote();
        Raw(ascii);
        Quote();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TextIfPresent(scoped ReadOnlySpan<byte> lead, scoped ReadOnlySpan<byte> utf8)
    {
        if (!utf8.IsEmpty)
        {
            Raw(lead);
            Text(utf8);
        }
    }

    public void Text(scoped ReadOnlySpan<byte> utf8)
    {
        Quote();
        if (utf8.ContainsAnyExceptInRange((byte)'#', (byte)'~') || utf8.Contains((byte)'\\'))
        {
            PayloadJson.Options.Encoder!.EncodeUtf8(utf8, Free, out _, out var written);
            Length += written;
        }
        else
        {
            Raw(utf8);
        }

        Quote();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hex(scoped ReadOnlySpan<byte> lead, scoped ReadOnlySpan<byte> bytes)
    {
        Raw(lead);
        HexText(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void IntegerIfPresent(scoped ReadOnlySpan<byte> lead, long? value)
    {
        if (value is { } present)
        {
            Raw(lead);
            Integer(present);
        }
    }

    /// <summary>The value must be finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NumberIfPresent(scoped ReadOnlySpan<byte> lead, float? value)
    {
        if (value is { } present)
        {
            Raw(lead);
            Number(present);
        }
    }

    // In native code for x64, Convert's vector path shuffles in software, which is slower than this.
    private void HexText(scoped ReadOnlySpan<byte> bytes)
    {
        Quote();
        var text = Free;
        for (var i = 0; i < bytes.Length; i++)
        {
            (text[2 * i], text[(2 * i) + 1]) = ("0123456789ABCDEF"u8[bytes[i] >> 4], "0123456789ABCDEF"u8[bytes[i] & 15]);
        }

        Length += 2 * bytes.Length;
        Quote();
    }

    private void Number(float value)
    {
        // Most readers give whole dBm, and finding a float's shortest digits is slow. Zero has a sign.
        if (value == (short)value && value != 0)
        {
            Integer((short)value);
            return;
        }

        value.TryFormat(Free, out var written, default, CultureInfo.InvariantCulture);
        Length += written;
    }

    private void Integer(long value)
    {
        if (value < 0)
        {
            _span[Length++] = (byte)'-';
        }

        ((ulong)(value < 0 ? -value : value)).TryFormat(Free, out var written, default, CultureInfo.InvariantCulture);
        Length += written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Quote() => _span[Length++] = (byte)'"';
}
