using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeAgent.Discovery;
using Microsoft.Extensions.Time.Testing;

namespace EdgeAgent.EndToEnd.Tests;

public class MdnsTests
{
    private static readonly IPAddress AvahiHost = IPAddress.Parse("192.0.2.7");
    private static readonly DnsName Llrp = DnsName.Of("_llrp", "_tcp", "local");
    private static readonly DnsName Instance = DnsName.Of("door", "_llrp", "_tcp", "local");
    private static readonly DnsName Host = DnsName.Of("door", "local");

    // What avahi-daemon 0.8 answered to our question, for two services.
    private static readonly byte[] AvahiAnswer = Convert.FromHexString(
        "000084000001000800000000055F6C6C7270045F746370056C6F63616C00000C0001C00C000C00010000000A00151254C3BC7220322E202253C3BC642220232B2F"
        + "C00CC02E001000010000000A000100C02E002100010000000A001B0000000013E2125370656564776179522D31312D32322D3333C017C062001C00010000000A"
        + "0010FE80000000000000606784FFFE467B91C062000100010000000A0004C0000207C00C000C00010000000A0015125370656564776179522D31312D32322D33"
        + "33C00CC0AF001000010000000A000100C0AF002100010000000A00080000000013DCC062");

    [Fact]
    public void Readers_FromAvahisAnswer_HaveTheirNamesAddressAndPorts()
    {
        var heard = Hear(AvahiHost, AvahiAnswer, AvahiAnswer);

        Assert.Equal(
            [new("Tür 2. \"Süd\" #+/", new IPEndPoint(AvahiHost, 5090), true),
                new Announcement("SpeedwayR-11-22-33", new(AvahiHost, 5084), true)],
            heard.Readers());
        Assert.Equal(AvahiAnswer[12..34], Assert.Single(heard.Questions())[12..]);
    }

    [Fact]
    public void Readers_AnnouncedFromAnotherAddress_AreSecondHand() =>
        Assert.Equal([false, false], Hear(IPAddress.Loopback, AvahiAnswer).Readers().Select(reader => reader.IsFirstHand));

    [Fact]
    public void Questions_WhenPiecesAreMissing_AskForEachInTurn()
    {
        var heard = Hear(IPAddress.Loopback, Answer(DnsName.Of("_LLRP", "_tcp", "local"), DnsType.Pointer, Wire(Instance)));
        Assert.Equal(DnsPacket.Question(Instance, DnsType.Service), heard.Questions()[^1]);

        heard.Add(Service(), IPAddress.Loopback);
        Assert.Equal(DnsPacket.Question(Host, DnsType.Address), heard.Questions()[^1]);

        heard.Add(Answer(Host, DnsType.Address, [127, 0, 0, 1]), IPAddress.Loopback);
        Assert.Single(heard.Questions());
    }

    [Fact]
    public void Readers_OfOtherServicesGoodbyesAndQuestions_AreNone()
    {
        var question = Answer(Llrp, DnsType.Pointer, Wire(Instance));
        question[2] = 0;

        Assert.Empty(Hear(
            IPAddress.Loopback,
            Service(),
            question,
            Answer(DnsName.Of("_http", "_tcp", "local"), DnsType.Pointer, Wire(Instance)),
            Answer(Llrp, DnsType.Pointer, Wire(Instance), lifetime: 0)).Readers());
    }

    [Fact]
    public void ReadRecords_NameThatPointsAtItself_GivesNothing() =>
        Assert.Empty(DnsPacket.ReadRecords([0, 0, 0x84, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0xC0, 12, 0, 1, 0, 1, 0, 0, 0, 9, 0, 4, 1, 2, 3, 4]));

    [Fact]
    public void Add_MoreRecordsThanTheLimit_SaysThatItIsFull() => Assert.True(Hear(
        IPAddress.Loopback,
        [.. Enumerable.Range(0, Announcements.MaxRecords + 9)
            .Select(n => Answer(Host, DnsType.Address, BitConverter.GetBytes(n)))]).IsFull);

    [Fact]
    public async Task Browse_ResponderThatAnswersOneQuestionAtATime_FindsTheReader()
    {
        using var responder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var stop = new CancellationTokenSource();
        var time = new FakeTimeProvider();
        var browsing =
            new MdnsBrowser((IPEndPoint)responder.Client.LocalEndPoint!, time, Assert.Fail).BrowseAsync([IPAddress.Loopback], stop.Token);

        // The question for the address shows that the two answers before it were taken in.
        while (await responder.ReceiveAsync().WaitAsync(Wait.Limit) is var asked
            && (DnsType)asked.Buffer[^3] is not DnsType.Address and var type)
        {
            await responder.SendAsync(type == DnsType.Pointer ? Answer(Llrp, type, Wire(Instance)) : Service(), asked.RemoteEndPoint);
            await Wait.UntilAsync(() =>
            {
                time.Advance(TimeSpan.FromSeconds(responder.Available > 0 ? 0 : 0.25));
                return responder.Available > 0;
            });
        }

        await stop.CancelAsync();
        Assert.Equal([new Announcement("door", new IPEndPoint(IPAddress.Loopback, 5084), IsFirstHand: true)], await browsing);
    }

    private static Announcements Hear(IPAddress sender, params byte[][] packets)
    {
        var heard = new Announcements();
        Array.ForEach(packets, packet => heard.Add(packet, sender));
        return heard;
    }

    private static byte[] Wire(DnsName name) => [.. Encoding.Latin1.GetBytes(name.Wire), 0];

    private static byte[] Service() => Answer(Instance, DnsType.Service, [0, 0, 0, 0, 0x13, 0xDC, .. Wire(Host)]);

    private static byte[] Answer(DnsName name, DnsType type, byte[] data, byte lifetime = 10) =>
        [0, 0, 0x84, 0, 0, 0, 0, 1, 0, 0, 0, 0, .. Wire(name), 0, (byte)type, 0x80, 1, 0, 0, 0, lifetime, 0, (byte)data.Length, .. data];
}
