using System.CommandLine;
using EdgeAgent.Core;
using EdgeAgent.Core.Configuration;
using EdgeAgent.Llrp;

namespace EdgeAgent.Commands;

internal static class CommandAction
{
    /// <summary>Sets a command's action. The failures that a user can mend become a message and an exit status.</summary>
    public static Command Runs(this Command command, Func<ParseResult, Task<int>> action)
    {
        command.SetAction(async (parsed, _) =>
        {
            try
            {
                return await action(parsed);
            }
            catch (ConfigurationException error)
            {
                return ExitCode.Report(ExitCode.Usage, error.Problems is [var only]
                    ? only
                    : $"there are {error.Problems.Count} mistakes.\n  {string.Join("\n  ", error.Problems)}");
            }
            catch (Exception error) when (error is AgentException or ReaderException)
            {
                return ExitCode.Report(ExitCode.Failure, error.Message);
            }
        });
        return command;
    }
}
