namespace EdgeAgent.TagData.Tests.Memory;

/// <summary>The examples of docs/memory-banks.md.</summary>
public class ManualExampleTests
{
    [Fact]
    public void EpcBank_WrittenAndReadBack_IsVerified()
    {
        var readBack = Convert.FromHexString("0000340030340242201D8840009EFDF7");

        var bank = RfidBank01.FromTagOrRawUri("urn:epc:tag:sgtin-96:1.0037000.030241.10419703");

        Assert.Equal([0x3000, 0x3034, 0x0242], bank.PcAndEpcWords[..3]);
        Assert.True(bank.HasSameIdentifier(RfidBank01.FromMemoryBytes(readBack)));
    }

    [Fact]
    public void UserMemory_FromAnElementStringOrDataIdentifiers_ReadsBack()
    {
        var user = Gs1ElementString.Parse("(01)00037000302414(21)7(17)261231").ToRfidUserBank(includeAllAis: false);
        var message = RfidUserBank.Encode(UserMemoryLayout.Iso15434, [new("1T", "LOT42"), new("Q", "12")]);

        Assert.Equal("(17)261231", RfidUserBank.FromBytes(user.Bytes.Span).Elements[0].ToString());
        Assert.Equal("034609C5430F534C9E471CA1", message.ToString());
    }
}
