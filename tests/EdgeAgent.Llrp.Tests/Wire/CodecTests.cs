using System.Buffers;

namespace EdgeAgent.Llrp.Tests;

public class CodecTests
{
    [Fact]
    public void ToBytes_ASpec_HasTheBytesOfTheStandard()
    {
        var read = new C1G2Read { OpSpecId = 9, AccessPassword = 0xA1B2C3D4, Bank = MemoryBank.User, WordPointer = 2, WordCount = 3 };
        var target =
            new C1G2TargetTag { Bank = MemoryBank.Tid, BitPointer = 8, Mask = BitString.FromHex("FFF"), Data = BitString.FromHex("801") };
        var spec = new AccessSpec
        {
            AccessSpecId = 5,
            State = AccessSpecState.Active,
            Command = new() { TagSpec = new() { Targets = [target] }, Operations = [read] }
        };

        Assert.Equal(
            Hex.Frame(40, Hex.Tlv(207, "00000005 0000 01 80 00000000" + Hex.Tlv(208, "00 0000")
                + Hex.Tlv(209, Hex.Tlv(338, Hex.Tlv(339, "A0 0008 000C FFF0 000C 8010")) + Hex.Tlv(341, "0009 A1B2C3D4 C0 0002 0003"))),
                    id: 7),
            new AddAccessSpec { MessageId = 7, AccessSpec = spec }.ToBytes());
    }

    [Fact]
    public void Parse_EveryClassWithEveryFieldSet_GivesItBack()
    {
        var random = new Random(5084);
        var classes = typeof(LlrpElement).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(LlrpElement)) && type.GetConstructor([]) is not null).ToList();
        foreach (var type in classes.SelectMany(type => Enumerable.Repeat(type, 4)))
        {
            var element = (LlrpElement)Activator.CreateInstance(type)!;
            var fields = type.GetProperties()
                .Where(property => property is { CanWrite: true, PropertyType.IsValueType: true }
                    && property.PropertyType != typeof(BitString)
                    && property.Name != nameof(TagReportData.AsEpcData))
                .ToList();
            foreach (var field in fields)
            {
                var plain = Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
                field.SetValue(
                    element, plain.IsEnum ? Enum.ToObject(plain, random.Next(2)) : Convert.ChangeType(random.Next(4), plain, null));
            }

            var parsed = LlrpMessage.Parse((element as LlrpMessage ?? new Keepalive { Extensions = [(LlrpParameter)element] }).ToBytes());

            LlrpElement back = element is LlrpMessage ? parsed : parsed.Extensions.Single();
            Assert.IsType(type, back);
            Assert.Equal(fields.Select(field => field.GetValue(element)), fields.Select(field => field.GetValue(back)));
        }

        Assert.True(classes.Count > 160, $"{classes.Count} classes");
    }

    [Fact]
    public void Parse_UnknownMisplacedAndRepeatedParts_AreKeptBesideTheKnownOnes()
    {
        var frame = Hex.Frame(
            3, "00" + Hex.Tlv(600, "AB") + Hex.Tlv(220, "09 00000001") + Hex.Tlv(220, "01 00000002") + Hex.Tlv(223, "0001")
                + Hex.Custom(25882, 38, "01"));

        var config = Assert.IsType<SetReaderConfig>(LlrpMessage.Parse(frame));

        Assert.Equal((9, 1u), ((int)config.KeepaliveSpec!.Trigger, config.KeepaliveSpec.PeriodMs));
        Assert.Equal([typeof(RawParameter), typeof(KeepaliveSpec), typeof(RfReceiver), typeof(CustomParameter)], config.Extensions.Select(
            one => one.GetType()));
        Assert.Equal(frame.Length, config.ToBytes().Length);
    }

    [Fact]
    public void Parse_VendorParameterWithoutItsReservedBytes_IsStillUnderstood() => Assert.True(
        LlrpMessage.Parse(Hex.Frame(62, Hex.Custom(161, 708, "10"))).Extension<ZebraTagReportContentSelector>()!.EnablePhase);

    [Theory]
    [InlineData(21, "0000", "DeleteRoSpec ends inside its field RoSpecId", StatusCode.MessageFieldError)]
    [InlineData(20, "", "AddRoSpec lacks its RoSpec", StatusCode.MessageMissingParameter)]
    [InlineData(30, "011F 0008 0000 FFFF", "LlrpStatus ends inside its field Description", StatusCode.MessageParameterError)]
    [InlineData(30, "011F 0003", "LlrpStatus in AddRoSpecResponse has a length of 3", StatusCode.MessageParameterError)]
    [InlineData(30, "011F 0009 00000000", "has a length of 9", StatusCode.MessageParameterError)]
    [InlineData(62, "0001 0006 0000", "can have none", StatusCode.MessageParameterError)]
    [InlineData(62, "00", "stray bytes", StatusCode.MessageParameterError)]
    [InlineData(1023, "0000", "vendor and subtype", StatusCode.MessageFieldError)]
    public void Parse_Malformed_NamesThePlace(int type, string body, string words, StatusCode code)
    {
        var error = Assert.Throws<LlrpFormatException>(() => LlrpMessage.Parse(Hex.Frame(type, body)));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.Equal(code, error.Code);
    }

    [Fact]
    public void Parse_Nesting_IsTakenUpToTheLimitAndNoFurther()
    {
        static byte[] Nested(int depth) =>
            Hex.Frame(62, Enumerable.Range(0, depth).Aggregate("", (inner, _) => Hex.Tlv(289, "00010002" + inner)));

        Assert.Equal(16, LlrpMessage.Parse(Nested(16)).Descendants().Count());
        Assert.Contains(
            "limit of 16", Assert.Throws<LlrpFormatException>(() => LlrpMessage.Parse(Nested(17))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ToBytes_WhatDoesNotFit_IsRefusedAndNotCutShort()
    {
        var loop = new ParameterError();
        loop.Inner = loop;
        LlrpParameter[] misfits = [new C1G2SingulationControl { Session = 4 }, new C1G2Write { Words = new ushort[40_000] }, loop];

        Assert.All(misfits, misfit => Assert.Throws<InvalidOperationException>(() => new Keepalive { Extensions = [misfit] }.ToBytes()));
        Assert.Throws<InvalidOperationException>(() => new CustomMessage(1, 1, new byte[FrameHeader.MaxFrameBytes]).ToBytes());
        Assert.Equal(Hex.Frame(62, id: 0), new Keepalive().ToBytes());
    }

    [Fact]
    public void WriteTo_AReusedReport_AllocatesNothing()
    {
        var report = Readers.Report(1, 2, 3);
        report.Tags[0].AntennaId = 1;
        var output = new ArrayBufferWriter<byte>(1 << 16);
        report.WriteTo(output);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 100; i++)
        {
            report.WriteTo(output);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void ResultCodes_Numbered_MatchTheStandardsTables()
    {
        Assert.Equal("Success TagError NoResponse ReaderError MemoryOverrun MemoryLocked IncorrectPassword", Names<ReadResult>());
        Assert.Equal(
            "Success MemoryOverrun MemoryLocked InsufficientPower TagError NoResponse ReaderError IncorrectPassword", Names<WriteResult>());
        Assert.Equal(
            "Success InsufficientPower TagError NoResponse ReaderError IncorrectPassword MemoryOverrun MemoryLocked", Names<LockResult>());

        static string Names<T>() =>
            string.Join(' ', Enumerable.Range(0, Enum.GetNames(typeof(T)).Length).Select(code => Enum.ToObject(typeof(T), code)));
    }
}
