using System.CommandLine;
using EdgeAgent.Translation;

namespace EdgeAgent.Commands;

internal static class DecodeCommand
{
    public static Command Create(StandardStreams? streams = null)
    {
        var reading = new ReadingOptions();
        var bank = BatchOptions.Text("--bank", "tid|user|epc", "The inputs are a memory bank in hex; for epc, with its PC word.");
        return new BatchOptions().CreateCommand(
            "decode",
            "Give every form of a tag's data, from any one of them.",
            [bank, .. reading.All],
            Choose,
            streams ?? StandardStreams.OfConsole);

        Translator Choose(ParseResult parsed)
        {
            if (parsed.GetValue(bank) is { } name)
            {
                var other =
                    Choice.Of(bank, name, [("tid", TidResults.Decoder), ("user", UserMemoryResults.Decoder), ("epc", (Translator?)null)]);
                ReadingOptions.Refuse(parsed, other is null ? reading.All.Except(reading.ForKeys) : reading.All, $"to --bank {name}");
                return other ?? EpcBankResults.Decoder(reading.Bind(parsed));
            }

            if (reading.BindAfi(parsed) is { } afi)
            {
                ReadingOptions.Refuse(parsed, reading.ForEpcs, "to an ISO identifier (--afi)");
                return EpcResults.IsoDecoder(afi);
            }

            return EpcResults.Decoder(reading.Bind(parsed));
        }
    }
}
