using System.CommandLine;
using EdgeAgent.TagData;
using EdgeAgent.Translation;

namespace EdgeAgent.Commands;

internal static class EncodeCommand
{
    public static Command Create(StandardStreams? streams = null)
    {
        var encoding = new EncodeOptions();
        var bank = BatchOptions.Text("--bank", "epc|user", "With epc, also give the PC word and the CRC; with user, encode user memory.");
        var layout = BatchOptions.Text("--layout", "NAME", "For user memory: packed-objects (the default), no-directory or iso15434.");
        var dataFormat = CommonOptions.WholeNumber("--data-format", "N", "For no-directory: 9 (GS1, the default), 6, 12 or 13.");
        return new BatchOptions().CreateCommand(
            "encode",
            "Give every form of the tag that would carry an input.",
            [.. encoding.All, bank, layout, dataFormat],
            Choose,
            streams ?? StandardStreams.OfConsole);

        Translator Choose(ParseResult parsed)
        {
            var name = parsed.GetValue(bank);
            if (name is null || Choice.Of(bank, name, [("epc", true), ("user", false)]))
            {
                ReadingOptions.Refuse(parsed, [layout, dataFormat], "without --bank user");
                return EpcResults.Encoder(encoding.Bind(parsed), withBank: name is not null);
            }

            ReadingOptions.Refuse(parsed, encoding.All, "to --bank user");
            var layouts = Choice.NamesOf<UserMemoryLayout>().Where(choice => choice.Value != UserMemoryLayout.None);
            var chosen = Choice.Of(layout, parsed.GetValue(layout) ?? "packed-objects", layouts);
            ReadingOptions.Refuse(parsed, chosen == UserMemoryLayout.NoDirectory ? [] : [dataFormat], "without --layout no-directory");
            return (parsed.GetValue(dataFormat) ?? RfidUserBank.Gs1DataFormat) is var number and (6 or 9 or 12 or 13)
                ? UserMemoryResults.Encoder(chosen, number)
                : throw new UsageException("--data-format must be 6, 9, 12 or 13.");
        }
    }
}
