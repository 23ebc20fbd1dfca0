using System.CommandLine;
using EdgeAgent.Campaign.Faults;
using EdgeAgent.Campaign.Soaking;

var seed = Number("--seed", 1, $"Of the first {FaultCampaign.FaultsInARound} faults. Each further round adds one.");
var count = Number("--count", 1100, "How many faults to inject.");
var sites = Number("--sites", 4, "How many sites run side by side.");
var minutes = Number("--minutes", 20, "How long the agent runs.");

var faults = new Command("faults", "Inject random faults, and account for every read.") { count, seed, sites };
faults.SetAction((given, _) => ReportAsync(FaultCampaign.RunAsync(given.GetValue(count), given.GetValue(seed), given.GetValue(sites))));
var soak = new Command("soak", "Watch one agent's memory, handles and threads through faults.") { minutes, seed };
soak.SetAction((given, _) => ReportAsync(Soak.RunAsync(TimeSpan.FromMinutes(given.GetValue(minutes)), given.GetValue(seed))));
return await new RootCommand("The fault campaign. See docs/reliability.md.") { faults, soak }.Parse(args).InvokeAsync();

static Option<int> Number(string name, int byDefault, string description) => new(name)
{
    Description = description,
    DefaultValueFactory = _ => byDefault,
    Validators =
    {
        given =>
        {
            if (given.Tokens is [var token] && !(int.TryParse(token.Value, out var number) && number > 0))
            {
                given.AddError($"{name} takes a whole number from 1.");
            }
        },
    },
};

static async Task<int> ReportAsync(Task<bool> run)
{
    var passed = await run;
    Console.WriteLine(passed ? "PASSED" : "FAILED");
    return passed ? 0 : 1;
}
