using System.CommandLine;
using EdgeAgent.Commissioning;
using EdgeAgent.Core.Commissioning;
using EdgeAgent.Core.Commissioning.Access;
using EdgeAgent.Llrp.Wire;
using EdgeAgent.Translation;

namespace EdgeAgent.Commands;

/// <summary>Raw access to one tag. It passes the ledger by.</summary>
internal static class TagCommand
{
    private const int PasswordWords = 4;

    // Eight times the largest memory in the catalogue of chips.
    private const int MaxWords = 4096;

    private static readonly (string, MemoryBank)[] Banks = [("reserved", MemoryBank.Passwords), .. Choice.NamesOf<MemoryBank>()];

    public static Command Create() =>
        new("tag", "Read, write, lock or kill one tag, without the ledger's checks.") { Read(), Write(), Lock(), Kill() };

    private static Command Read()
    {
        var (bank, word) = (Bank(), Word());
        var count = CommonOptions.WholeNumber("--count", "N", "How many 16-bit words.");
        count.Required = true;
        var command = new Command("read", "Print words of a tag's memory in hex.") { bank, word, count };
        return new AimedAction(command, changesTag: false).Runs((parsed, _) =>
        {
            var (from, first, length) = Place(parsed, bank, word, parsed.GetValue(count) ?? 0);
            return async tag => TagWords.ToHex(await tag.ReadAsync(from, first, length, "read the tag"));
        });
    }

    private static Command Write()
    {
        var (bank, word) = (Bank(), Word());
        var data = new Argument<string>("HEX") { Description = "The words, four hex digits each." };
        var command = new Command("write", "Write words to a tag's memory, and read them back.") { data, bank, word };
        return new AimedAction(command).Runs((parsed, _) =>
        {
            var words = AimedAction.Hex(data.Name, parsed.GetRequiredValue(data));
            var (to, first, _) = Place(parsed, bank, word, words.Length);
            var refusal = (to, first) switch
            {
                (MemoryBank.Tid, _) => "The TID cannot be written.",
                (MemoryBank.Epc, 0) =>
                    "Word 0 of the EPC bank is the CRC, which the tag computes. The PC is --word 1, and the EPC starts at --word 2.",
                (MemoryBank.Passwords, < PasswordWords) =>
                    "Passwords do not belong on a command line. Use tag lock with --set-access-password or --set-kill-password.",
                _ => null,
            };
            return refusal is not null ? throw new UsageException(refusal) : async tag =>
            {
                await tag.WriteAsync(to, first, words, "write the tag");
                if (to == MemoryBank.Epc)
                {
                    TagArguments.Say("The ledger does not know of this write, and cannot keep this EPC from being on two tags.");
                }

                return null;
            };
        });
    }

    private static Command Lock()
    {
        var command = new Command("lock", "Set a tag's passwords, and lock or unlock its memory.");
        var arguments = new ProtectionArguments(command, canUnlock: true);
        return new AimedAction(command).Runs((parsed, passwords) =>
        {
            var protection = arguments.Read(parsed, passwords);
            return protection is { Locks.Count: 0, SetsAccessPassword: false, SetsKillPassword: false }
                ? throw new UsageException("Say what to do, such as --lock epc or --set-access-password.")
                : async tag =>
                {
                    (await protection.For(tag.Tid.Chip).ApplyAsync(tag)).ToList().ForEach(TagArguments.Say);
                    return null;
                };
        });
    }

    private static Command Kill()
    {
        var confirm = ProtectionArguments.Confirmation();
        var command = new Command("kill", "Silence a tag for ever.") { confirm };
        return new AimedAction(command).Runs((parsed, passwords) =>
            !parsed.GetValue(confirm) ? throw new UsageException($"A killed tag never answers again. If you mean it, add {confirm.Name}.")
            : passwords.Kill is not (> 0 and var password)
                ? throw new UsageException(
                    $"Give the tag's kill password, which cannot be zero, in {Passwords.KillVariable} or --kill-password-file.")
                : async tag =>
                {
                    await tag.KillAsync(password);
                    return null;
                });
    }

    private static Option<string> Bank() =>
        new("--bank") { HelpName = "reserved|epc|tid|user", Required = true, Description = "The memory bank." };

    private static Option<int?> Word() => CommonOptions.WholeNumber("--word", "N", "The first word, counted from 0. Default: 0.");

    private static (MemoryBank Bank, int First, int Count) Place(ParseResult parsed, Option<string> bank, Option<int?> word, int count) =>
        (parsed.GetValue(word) ?? 0) is >= 0 and <= MaxWords and var first && count is > 0 and <= MaxWords
            ? (Choice.Of(bank, parsed.GetRequiredValue(bank), Banks), first, count)
            : throw new UsageException($"{word.Name} takes 0 to {MaxWords}, and the number of words 1 to {MaxWords}.");
}
