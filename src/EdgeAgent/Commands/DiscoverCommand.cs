using System.CommandLine;
using System.Globalization;
using System.Net;
using EdgeAgent.Discovery;

namespace EdgeAgent.Commands;

internal static class DiscoverCommand
{
    private const double DefaultSeconds = 3;

    public static Command Create()
    {
        var range = new Argument<string>("RANGE")
        {
            Description = "Probe these addresses in place of browsing: 127.0.0.0/24, 127.0.0.10-40 or one address. "
                + $"At most {AddressRange.MaxAddresses}.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var port = new Option<string>(
            "--port")
        { Description = "The port to probe in a range. Default: 5084, then 5085 with TLS.", HelpName = "N" };
        var (seconds, json) = (CommonOptions.Seconds(), CommonOptions.Json());
        seconds.Description = $"How long to browse. Default: {DefaultSeconds}.";
        var command = new Command("discover", "Find readers by mDNS or in a range of addresses, and print their configuration.")
        {
            range, port, seconds, json,
        };
        command.SetAction(async (parsed, _) =>
        {
            using var stop = new StopSignal();
            return (parsed.GetValue(range), parsed.GetValue(port), parsed.GetValue(seconds)) switch
            {
                (null, not null, _) =>
                    ExitCode.Report(ExitCode.Usage, "--port needs a RANGE. A reader that is found by mDNS states its own port."),
                (not null, _, not null) => ExitCode.Report(ExitCode.Usage, "--seconds is for browsing. A range is probed to its end."),
                (null, _, var browseSeconds) => await BrowseAsync(browseSeconds ?? DefaultSeconds, parsed.GetValue(json), stop.Token),
                var (addresses, portText, _) => await ScanAsync(addresses, portText, parsed.GetValue(json), stop.Token),
            };
        });
        return command;
    }

    private static async Task<int> BrowseAsync(double seconds, bool asJson, CancellationToken stop)
    {
        if (MdnsBrowser.LocalAddresses() is not [_, ..] localAddresses)
        {
            return ExitCode.Report(ExitCode.Failure, "no network adapter is up with IPv4 and multicast. Check the cable, or name a RANGE.");
        }

        Console.Error.WriteLine($"Asking for readers by mDNS from {string.Join(", ", localAddresses)}.");
        using var browsing = CancellationTokenSource.CreateLinkedTokenSource(stop);
        browsing.CancelAfter(TimeSpan.FromSeconds(seconds));
        var announced = await new MdnsBrowser(MdnsBrowser.Group, TimeProvider.System, Console.Error.WriteLine)
            .BrowseAsync(localAddresses, browsing.Token);
        return Print(
            await new ReaderProbe(TimeProvider.System).ConfirmAsync(announced, stop),
            asJson,
            "no reader announced itself. Not every make does, routers do not pass mDNS, and a firewall here may drop the answers. "
                + "Name the readers' subnet as a RANGE instead.",
            stop);
    }

    private static async Task<int> ScanAsync(string range, string? portText, bool asJson, CancellationToken stop)
    {
        int? port =
            ushort.TryParse(portText, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number > 0 ? number : null;
        if (portText is not null && port is null)
        {
            return ExitCode.Report(ExitCode.Usage, "--port takes a number from 1 to 65535.");
        }

        IReadOnlyList<IPAddress> addresses;
        try
        {
            addresses = AddressRange.Parse(range);
        }
        catch (FormatException error)
        {
            return ExitCode.Report(ExitCode.Usage, error.Message);
        }

        var ports = port is null ? $"ports {ReaderProbe.PlainPort} and {ReaderProbe.TlsPort}" : $"port {port}";
        Console.Error.WriteLine($"Probing {(addresses is [var only] ? only : $"{addresses[0]} to {addresses[^1]}")} on {ports}.");
        return Print(
            await new ReaderProbe(TimeProvider.System).ScanAsync(addresses, port, stop),
            asJson,
            "no reader answered. Check the range, and that LLRP is switched on: an Impinj R700 ships with it off.",
            stop);
    }

    private static int Print(List<FoundReader> found, bool asJson, string whyNone, CancellationToken stop)
    {
        found.ForEach(reader => Console.Error.WriteLine(DiscoveryOutput.Describe(reader)));
        var readers = found.FindAll(DiscoveryOutput.IsWorthConfiguring);
        if (asJson)
        {
            found.ForEach(reader => Console.WriteLine(DiscoveryOutput.JsonLine(reader)));
        }
        else if (readers.Count > 0)
        {
            Console.WriteLine(DiscoveryOutput.Configuration(readers));
        }

        return stop.IsCancellationRequested ? ExitCode.Report(ExitCode.Failure, "stopped early, so readers may be missing.")
            : readers.Count == 0 ? ExitCode.Report(ExitCode.Failure, whyNone)
            : ExitCode.Success;
    }
}
