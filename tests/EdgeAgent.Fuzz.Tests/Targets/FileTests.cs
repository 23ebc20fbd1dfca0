using System.CommandLine;
using System.Net;
using System.Text;
using System.Text.Json;
using EdgeAgent.Commands;
using EdgeAgent.Discovery;
using EdgeAgent.EndToEnd.Tests;
using EdgeAgent.Jobs;
using EdgeAgent.Simulator;
using EdgeAgent.Translation;

namespace EdgeAgent.Fuzz.Tests;

public class FileTests
{
    private const string Gtin = "00037000302414";
    private const string Uri = "urn:epc:id:sgtin:0614141.812345.6789";

    [Fact]
    public void JobText_Mutated_GivesRowsOrProblems()
    {
        var seeds = Mutate.Utf8(
            $"GTIN,Qty,Serial,EPC\n{Gtin},1,2,\n,,,{Uri}", $"Order 17\r\n\r\nEAN;Menge;Note\r\n=\"{Gtin}\";1.000,00;\"a\nb\"\r\nTotal;3",
            $"{Gtin}\t12\n3.7000302414E+10\t1", "SSCC\n106141411234567897");
        (new Fuzzer(seeds, Mutate.SavedText(seeds), ReadJob) with { FixedBytes = 6 << 20, BytesPerByte = 20_000 }).Check(300);
    }

    [Fact]
    public void JobWorkbook_Mutated_GivesRowsOrProblems()
    {
        byte[][] seeds = [Workbook.Of($"GTIN|Qty|Serial\n{Gtin}|=1|0=7\n={Gtin}|=2"), Workbook.Of("~Notes|#N/A|d=45000", $"EPC\n{Uri}")];

        // A sheet may reach to its millionth row, and the library makes a little garbage for each empty one.
        (new Fuzzer(seeds, Mutate.Zip, ReadJob) with { FixedBytes = 128 << 20, BytesPerByte = 20_000 }).Check(150);
    }

    [Fact]
    public void JobOldWorkbook_Mutated_GivesRowsOrProblems()
    {
        var job = $"GTIN|Qty|Serial\n{Gtin}|=1|0=7\n={Gtin}|=2";

        // A short stream lies in mini sectors, and a long one in whole ones.
        byte[][] seeds =
        [
            OldWorkbook.Of(job), OldWorkbook.Of("~Notes|#N/A|f#N/A|d=45000", $"EPC\n{Uri}"),
            OldWorkbook.Of(job + string.Concat(Enumerable.Repeat($"\n{Gtin}|=3", 50))),
        ];
        (new Fuzzer(seeds, Mutate.Bytes, ReadJob) with { FixedBytes = 128 << 20, BytesPerByte = 2000 }).Check(500);
    }

    [Fact]
    public void JobOldWorkbookRecords_Mutated_GiveRowsOrProblems()
    {
        const int MostBytesHeld = 60_000;
        byte[][] seeds = [OldWorkbook.Records($"GTIN|Qty|Serial\n{Gtin}|=1|0=7", "~#N/A|f#N/A|d=45000"), OldWorkbook.Records(Uri)];
        var fuzzer = new Fuzzer(seeds, Mutate.Bytes, records => ReadJob(OldWorkbook.Holding([.. records.Take(MostBytesHeld)])));
        (fuzzer with { FixedBytes = 128 << 20, BytesPerByte = 2000 }).Check(500);
    }

    [Fact]
    public void DecodeAndEncodeFile_Mutated_GiveJsonLinesOrAMessage()
    {
        const string Hex = "3074257BF7194E4000001A85";
        string[][] commands = [["decode", "--json"], ["decode"], ["decode", "--csv"], ["decode", "--column", "2"], ["encode", "--json"]];
        var seeds = Mutate.Utf8($"{Hex}\n# note\n{Uri}\r\n", $"sep=;\nTitle\nTime;EPC\n1;\"{Hex}\"\n2;'{Hex};", $"EPC,URI\n{Hex},{Uri}");
        var fuzzer = new Fuzzer(seeds, Mutate.SavedText(seeds), file =>
        {
            var (command, output, messages) = (commands[file.Sum(each => each) % commands.Length], new MemoryStream(), new List<string>());
            var streams = new StandardStreams(() => new MemoryStream(file), () => output, messages.Add);
            var status = new RootCommand { DecodeCommand.Create(streams), EncodeCommand.Create(streams) }
                .Parse([.. command, "--file", "-"]).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });

            var text = Encoding.UTF8.GetString(output.ToArray());
            Assert.True(status == 0 || text != "" || messages.Count > 0);
            Expect.Printable(string.Concat(messages) + (command.Length == 1 ? text : ""));
            foreach (var line in command[^1] == "--json" ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [])
            {
                JsonDocument.Parse(line).Dispose();
            }

            return status == 0;
        });
        (fuzzer with { FixedBytes = 4 << 20, BytesPerByte = 5000 }).Check(150);
    }

    [Fact]
    public void Scenario_Mutated_IsRefusedOrValid()
    {
        var paths = Directory.GetFiles(Repository.PathOf("hardware-sim/scenarios")).Order(StringComparer.Ordinal);
        var seeds = Mutate.Utf8(paths.Select(File.ReadAllText));
        var fuzzer = new Fuzzer(seeds, MutateJson.From(seeds), input =>
        {
            if (!Expect.Passes<ScenarioException, Scenario>(() => Scenario.Parse(Encoding.UTF8.GetString(input)), out var scenario))
            {
                return false;
            }

            scenario.Validate();
            return true;
        });
        (fuzzer with { BytesPerByte = 5000 }).Check(400);
    }

    [Fact]
    public void MdnsAnswer_Mutated_GivesNoMoreReadersThanItHolds()
    {
        // A pointer, a service and an address, with names that refer back to earlier ones.
        var answer = Convert.FromHexString(
            "000084000001000300000000055F6C6C7270045F746370056C6F63616C00000C0001C00C000C00010000000A000704646F6F72C00C"
            + "C02E002100010000000A000D0000000013DC04646F6F72C017C047000100010000000A00047F000001");
        new Fuzzer([answer], Mutate.Bytes, packet =>
        {
            var heard = new Announcements();
            heard.Add(packet, IPAddress.Loopback);

            Assert.All(heard.Questions(), question => Assert.InRange(question.Length, 17, 12 + 255 + 4));
            Assert.InRange(heard.Readers().Count, 0, packet.Length / 20);
            return heard.Readers().Count > 0;
        }).Check(2000);
    }

    private static bool ReadJob(byte[] file)
    {
        var job = JobFile.Read(new MemoryStream(file));

        Assert.True(job.Rows.Count + job.Problems.Count > 0);
        Assert.All(job.Rows, row => Assert.True(row is { Row: > 0, Quantity: > 0, Input.Length: > 0 }));
        Expect.Printable(string.Concat(job.Problems.Select(problem => problem.Message)));
        return job.Problems.Count == 0;
    }
}
