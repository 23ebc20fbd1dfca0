using EdgeAgent.TagData;

namespace EdgeAgent.Translation;

/// <summary>The fields of the whole EPC bank: its CRC, PC and XPC words, then those of what it holds.</summary>
internal static class EpcBankResults
{
    public static readonly Field[] Fields =
        [Field.Crc, Field.Pc, Field.Xpc, Field.WordCount, Field.Umi, Field.AttributeBits, .. EpcResults.Fields];

    public static Translator Decoder(TranslationOptions options) =>
        new((input, result) => Decode(input.ToString(), options, result), Fields, ["epcbank", "pcepc", "bank", .. EpcResults.Headings])
        {
            Details = EpcResults.Details,
        };

    public static void AddControlWords(RfidBank01 bank, ResultWriter result)
    {
        result.Add(Field.Crc, $"{bank.StoredCrc:X4}");
        result.Add(Field.Pc, $"{bank.Pc:X4}");
        result.Add(Field.Xpc, $"{bank.Xpc:X4}");
        result.Add(Field.WordCount, bank.LengthWords);
        result.Add(Field.Umi, bank.HasUserMemory ? 1 : 0);
        result.Add(Field.AttributeBits, bank.IsIso ? null : $"{bank.AttributeBits:X2}");
    }

    private static string? Decode(string input, TranslationOptions options, ResultWriter result)
    {
        var isUri = input.Contains("urn:", StringComparison.OrdinalIgnoreCase);
        if (!(isUri ? RfidBank01.TryFromTagOrRawUri(input, out var bank, out var error) : RfidBank01.TryParse(input, out bank, out error))
            || !TagTranslator.TryDecode(bank.RawUri, options, out var translation, out error))
        {
            return error.Message;
        }

        AddControlWords(bank, result);
        EpcResults.Add(translation, result, isUri ? [] : DescribeLayout(input, bank));
        return null;
    }

    private static string[] DescribeLayout(string input, RfidBank01 bank)
    {
        var digits = string.Concat(input.ToUpperInvariant().Replace("0X", "", StringComparison.Ordinal).Where(char.IsAsciiHexDigit));
        return digits == bank.EpcHex ? ["this is an EPC alone, so the PC and CRC are those that it would be written with"]
            : digits[4..] == $"{bank.Pc:X4}{bank.EpcHex}" && digits != bank.BackscatterHex && digits[..4] != $"{bank.StoredCrc:X4}"
                ? [$"the stored CRC is {digits[..4]}, not {bank.StoredCrc:X4}: a word is wrong, or the CRC is stale after a write"]
            : [];
    }
}
