using System.Net;
using System.Net.Sockets;

namespace EdgeAgent.Core.Configuration;

/// <summary>Catches IPv4 addresses that .NET reads as others: 10.0.0.010 is 10.0.0.8 to it, and 10.0.1 is 10.0.0.1.</summary>
internal static class IpAddressText
{
    public const string Expected = "an IPv4 address as four numbers from 0 to 255, without leading zeros";

    public static bool IsMistyped(string host) =>
        IPAddress.TryParse(host, out var address)
            ? address.AddressFamily == AddressFamily.InterNetwork && address.ToString() != host
            : host.Length > 0 && host.All(letter => letter == '.' || char.IsAsciiDigit(letter));

    /// <summary>Takes the text, as a <see cref="Uri"/> has already changed its host.</summary>
    public static bool IsMistypedInUrl(string url) =>
        url.Split("://", 2) is [_, var rest] && IsMistyped(rest.Split([':', '/', '?', '#'], 2)[0]);
}
