using System.CommandLine;
using EdgeAgent.Commands;

var root = new RootCommand("Reads UHF RFID tags over LLRP, decodes them and delivers them to MQTT.")
{
    RunCommand.Create(),
    ConfigCommand.Create(),
    ServiceCommand.Create(),
    DemoCommand.Create(),
    SimulateCommand.Create(),
    ReadCommand.Create(),
    DecodeCommand.Create(),
    EncodeCommand.Create(),
    WriteCommand.Create(),
    CommissionCommand.Create(),
    TagCommand.Create(),
    LedgerCommand.Create(),
    OutputCommand.Create(),
    DoctorCommand.Create(),
    DiscoverCommand.Create(),
};

// An argument that starts with @ is data, not the name of a file of arguments.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    return ExitCode.Report(ExitCode.Usage, UsageMistake.Explain(parsed));
}

// Commands that must clean up handle signals themselves, through StopSignal.
return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
