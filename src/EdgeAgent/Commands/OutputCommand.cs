using System.CommandLine;
using EdgeAgent.Llrp;

namespace EdgeAgent.Commands;

internal static class OutputCommand
{
    public static Command Create()
    {
        var port = new Argument<int>("PORT")
        {
            Description = "The output, counted from 1.",
            CustomParser = result => CommonOptions.ParseWholeNumber("PORT", result) ?? 0,
        };
        var level = new Argument<string>("LEVEL") { Description = "The level to set." }.AcceptOnlyFromAmong("high", "low");
        var command = new Command("output", "Set one of a reader's outputs. It keeps its level afterwards.") { port, level };
        var reader = new ReaderArguments(command, usesRadio: false);
        return command.Runs(async parsed =>
        {
            await new ReaderClient(reader.Read(parsed).Options, new Deaf())
                .SetOutputOnceAsync(parsed.GetValue(port), parsed.GetValue(level) == "high", CancellationToken.None);
            return ExitCode.Success;
        });
    }

    private sealed class Deaf : IReaderListener
    {
        public bool TryAcceptTag(in TagReport report, DateTimeOffset receivedAt) => true;

        public ValueTask WaitForRoomAsync(CancellationToken cancellation) => default;

        public ValueTask OnEventAsync(ReaderEvent readerEvent, CancellationToken cancellation) => default;

        public void OnConnected(ReaderInfo info)
        {
        }

        public void OnDisconnected(ReaderException failure, TimeSpan retryIn)
        {
        }

        public void OnWarning(string message)
        {
        }
    }
}
