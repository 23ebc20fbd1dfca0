using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace EdgeAgent.Discovery;

/// <summary>IPv4 addresses as a user names them: one address, a CIDR block, or first-last.</summary>
internal static class AddressRange
{
    public const int MaxAddresses = 4096;

    private const uint FirstUnicast = 0x0100_0000;
    private const uint FirstMulticast = 0xE000_0000;

    /// <exception cref="FormatException">It is no range, is too large, or holds addresses that no host can have.</exception>
    public static IReadOnlyList<IPAddress> Parse(string text)
    {
        var (first, last) = Bounds(text) ?? throw new FormatException(
            $"\"{Core.PlainText.Of(text)}\" is not an IPv4 range. "
            + "Write it as 127.0.0.0/24, 127.0.0.10-127.0.0.40, 127.0.0.10-40 or one address.");
        var count = (long)last - first + 1;
        var problem = count < 1 ? "ends before it starts. Put the lower address first."
            : count > MaxAddresses ? $"holds {count} addresses, and the limit is {MaxAddresses} (a /20). Name a smaller range."
            : first < FirstUnicast || last >= FirstMulticast ? "holds addresses that no reader can have. Name the readers' own subnet."
            : null;
        return problem is null
            ? [.. Enumerable.Range(0, (int)count).Select(offset => ToAddress(first + (uint)offset))]
            : throw new FormatException($"The range {text.Trim()} {problem}");
    }

    private static (uint First, uint Last)? Bounds(string text)
    {
        var parts = text.Split(['/', '-'], StringSplitOptions.TrimEntries);
        if (parts.Length > 2 || ToNumber(parts[0]) is not { } first)
        {
            return null;
        }

        if (parts.Length == 1)
        {
            return (first, first);
        }

        var isBlock = text.Contains('/', StringComparison.Ordinal);
        if (!byte.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return !isBlock && ToNumber(parts[1]) is { } last ? (first, last) : null;
        }

        return !isBlock ? (first, (first & ~0xFFu) | number) : number <= 32 ? Hosts(first, number) : null;
    }

    // A block's first and last addresses name the network and its broadcast, except in a /31 or /32.
    private static (uint First, uint Last) Hosts(uint address, int prefixBits)
    {
        var hostMask = (uint)((1L << (32 - prefixBits)) - 1);
        var margin = prefixBits < 31 ? 1u : 0u;
        return ((address & ~hostMask) + margin, (address | hostMask) - margin);
    }

    // Only the plain form: the parser also takes 10.1 as 10.0.0.1 and 010 as 8, and we would probe what nobody named.
    private static uint? ToNumber(string text) =>
        IPAddress.TryParse(text, out var address) && address.AddressFamily == AddressFamily.InterNetwork && address.ToString() == text
            ? BinaryPrimitives.ReadUInt32BigEndian(address.GetAddressBytes())
            : null;

    private static IPAddress ToAddress(uint number) => new([(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number]);
}
