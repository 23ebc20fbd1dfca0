using CsCheck;

namespace EdgeAgent.TagData.Tests.Memory;

public class RfidUserBankTests
{
    [Fact]
    public void FromBytes_ReferenceCases_GiveTheirElementsAndEncodeBack() => BankCase.RunAll("user-memory.jsonl", test =>
    {
        switch (test.Op)
        {
            case "compact":
                var scheme = Compaction.Choose(test["text"]);
                return new { code = (int)scheme, hex = Convert.ToHexString(Compaction.Compact(test["text"], scheme)) };
            case "decodeAnnexL":
                var rows = new string?[128];
                (rows[125], rows[51]) = ("7 n6 + 1 x1-20", "30-9 n4-18");
                List<UserMemoryElement> elements = [];
                Assert.Null(PackedObjectReader.Read(test.Bytes("object"), new IdTable(128, rows), elements));
                return Pairs(elements);
            case "noDirectoryDecode":
                var read = RfidUserBank.FromBytes(test.Bytes("hex"));
                return new
                {
                    dataFormat = read.DataFormat,
                    elements = read.Elements.Select(element => new Dictionary<string, object>
                    {
                        ["oid"] = Convert.ToInt32(element.Id, 10),
                        ["code"] = (int)element.Compaction!,
                        [element.Compaction == CompactionScheme.ApplicationDefined ? "hex" : "text"] = element.Value,
                    }),
                };
            default:
                var bank = RfidUserBank.FromBytes(test.Bytes("hex"));
                if (test.Op.EndsWith("RoundTrip", StringComparison.Ordinal))
                {
                    // The cases leave out the zero byte that fills the last word.
                    var words = test["hex"].PadRight((test["hex"].Length + 3) / 4 * 4, '0');
                    Assert.Equal(words, RfidUserBank.Encode(bank.Layout, bank.Elements).ToString());
                }

                return Pairs(bank.Elements);
        }

        static object Pairs(IEnumerable<UserMemoryElement> elements) =>
            new { elements = elements.Select(element => new[] { element.Id, element.Value }) };
    });

    [Theory]
    [InlineData("12", "1101 0C")]
    [InlineData("007", "2102 007F")]
    [InlineData("AZ_", "3102 0EBE")]
    [InlineData("A B", "6103 412042")]
    [InlineData("A B1", "4103 0600B1")]
    [InlineData("A B1?", "4104 0600B1FE")]
    [InlineData("abcdefgh", "5107 C38B1E4CB9B3E8")]
    [InlineData("é", "6101 E9")]
    [InlineData("中", "7103 E4B8AD")]
    public void Encode_NoDirectory_TakesTheFirstCompactionThatHoldsTheText(string value, string dataSet) =>
        Assert.StartsWith(
            $"06{dataSet.Replace(" ", "")}00", RfidUserBank.Encode(UserMemoryLayout.NoDirectory, [new("1", value)], 6).ToString());

    [Theory]
    [InlineData("06 94 02 01 0C 8080 1F 70 01 0D 00 FF", "(4)12(127)13")]
    [InlineData("09 11 01 0C", "(01)12")]
    [InlineData("0D 02 02 ABCD", "(2)ABCD")]
    [InlineData("03 46 06 C5405E402861", "(1T)A(P)B")]
    [InlineData("03 46 03 C54060", "(1T)A")]
    [InlineData("00 1234", "")]
    public void Parse_OffsetsLongOidsAndEndings_AreRead(string hex, string elements) =>
        Assert.Equal(elements, string.Concat(RfidUserBank.Parse(hex).Elements));

    [Theory]
    [InlineData("48656C6C6F", "no standard")]
    [InlineData("06 41 05 00", "read more words")]
    [InlineData("06 41 FFFFFFFFFFFF", "read more words")]
    [InlineData("06 1F 71 01 0C", "above 127")]
    [InlineData("06 10 01 0C", "OID 0")]
    [InlineData("06 21 01 A1", "compaction")]
    [InlineData("06 71 01 C3", "compaction")]
    [InlineData("03 45 01 86", "format 06")]
    [InlineData("03", "read more words")]
    [InlineData("03 46 09 C540", "read more words")]
    [InlineData("03 46 02 C618", "data identifier")]
    [InlineData("8.90160E+21", "spreadsheet")]
    [InlineData("890", "whole bytes")]
    public void TryParse_BrokenMemory_SaysWhy(string hex, string reason)
    {
        Assert.False(RfidUserBank.TryParse(hex, out _, out var error));
        Assert.Contains(reason, error.Message);
    }

    [Theory]
    [InlineData(UserMemoryLayout.NoDirectory, "3103", "001250", "1 to 127")]
    [InlineData(UserMemoryLayout.NoDirectory, "17", "261301", "17")]
    [InlineData(UserMemoryLayout.PackedObjects, "01", "05012345678901", "check digit")]
    [InlineData(UserMemoryLayout.PackedObjects, "37", "4", "together with (02)")]
    [InlineData(UserMemoryLayout.PackedObjects, "235", "AB", "1 to 28 digits")]
    [InlineData(UserMemoryLayout.PackedObjects, "8009", "AB", "no ID")]
    [InlineData(UserMemoryLayout.Iso15434, "25", "A", "not a data identifier")]
    [InlineData(UserMemoryLayout.Iso15434, "1T", "a", "6-bit")]
    [InlineData(UserMemoryLayout.Iso15434, "1T", "A\u001DB", "GS or RS")]
    [InlineData(UserMemoryLayout.None, "10", "A", "choose")]
    public void TryEncode_WhatTheLayoutCannotHold_SaysWhy(UserMemoryLayout layout, string id, string value, string reason)
    {
        Assert.False(RfidUserBank.TryEncode(layout, [new(id, value)], out _, out var error));
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Encode_NoDirectoryWithAnyValues_ReadsBack()
    {
        var values = Gen.OneOf(
            Seeded.Text("0189", 0, 25), Seeded.Text("AZ_", 0, 12), Seeded.Text("A1 @", 0, 12),
            Seeded.Text("a\0~\u007F", 0, 20), Seeded.Text("aé中", 0, 200));
        Gen.Select(Gen.Int[1, 127], values, (oid, value) => new UserMemoryElement($"{oid}", value)).Array[0, 5].Each(1000, elements =>
        {
            var bank = RfidUserBank.Encode(UserMemoryLayout.NoDirectory, elements, 13);
            Assert.Equal(elements, bank.Elements.Select(read => read with { Compaction = null }));
        });
    }

    [Fact]
    public void Encode_Iso15434WithTwoRecords_ReadsBack() => Seeded.Text("AZ09 -@", 0, 200).Each(200, value =>
    {
        UserMemoryElement[] elements = [new("25S", value), new("Q", "1"), new("1T", value) { RecordIndex = 1 }];
        Assert.Equal(elements, RfidUserBank.Encode(UserMemoryLayout.Iso15434, elements).Elements);
    });

    [Theory]
    [InlineData("(01)05012345678900(21)7(10)AB", "(10)AB")]
    [InlineData("(01)05012345678900(10)AB", "(01)05012345678900(10)AB")]
    [InlineData("(00)106141412345678908(401)0614141AB", "(401)0614141AB")]
    public void ToRfidUserBank_WithoutAllAis_LeavesOutOnlyWhatGoesInTheEpc(string all, string kept)
    {
        Assert.Equal(kept, Gs1ElementString.Parse(all).ToRfidUserBank(includeAllAis: false).ToGs1ElementString().ToString());
        Assert.Equal(all, Gs1ElementString.Parse(all).ToRfidUserBank(includeAllAis: true).ToGs1ElementString().ToString());
    }

    [Fact]
    public void ToRfidUserBank_TwoKeys_NeedsTheScheme()
    {
        var elements = Gs1ElementString.Parse("(00)106141412345678908(01)05012345678900(21)7");

        Assert.Throws<TagDataException>(() => elements.ToRfidUserBank(includeAllAis: false));
        Assert.Throws<TagDataException>(() => elements.ToRfidUserBank(EpcScheme.Giai));
        Assert.Equal("(00)106141412345678908", string.Concat(elements.ToRfidUserBank(EpcScheme.Sgtin).Elements));
    }
}
