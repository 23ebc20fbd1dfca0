using System.Globalization;
using BenchmarkDotNet.Attributes;
using EdgeAgent.TagData;

namespace EdgeAgent.Benchmarks;

/// <summary>Time for one tag. The tags are distinct, with random partitions and lengths, so that no branch can be learnt.</summary>
[MemoryDiagnoser]
public class TagDecodingBenchmarks
{
    public const int Sgtin96Count = 1_000_000;
    public const int SmallCount = 100_000;

    private const int Sgtin96Bytes = 12;

    private readonly TagDecoder _decoder = new();
    private readonly byte[] _buffer = new byte[TagDecoder.BufferLength];
    private readonly Random _random = new(1);
    private readonly EpcPattern _pattern = EpcPattern.Parse("urn:epc:pat:sgtin-96:*.*.*.[1000-999999]");
    private byte[] _sgtin96 = [];
    private byte[][] _tags = [];
    private string[] _hex = [];

    public IEnumerable<string> Sgtin96Hex => _sgtin96.Chunk(Sgtin96Bytes).Select(Convert.ToHexString);

    public IEnumerable<string> MixedHex => _tags.Select(Convert.ToHexString);

    [GlobalSetup(Targets = [nameof(Sgtin96ToUriAndGtin), nameof(MatchPattern)])]
    public void MakeSgtin96()
    {
        _sgtin96 = new byte[Sgtin96Count * Sgtin96Bytes];
        for (var i = 0; i < Sgtin96Count; i++)
        {
            RandomSgtin96().Bytes.CopyTo(_sgtin96.AsSpan(i * Sgtin96Bytes));
        }
    }

    [GlobalSetup(Target = nameof(ClassicMixedToUri))]
    public void MakeClassic() => MakeTags(CodingFamily.Classic);

    [GlobalSetup(Target = nameof(PlusMixedToDigitalLink))]
    public void MakePlus() => MakeTags(CodingFamily.Plus);

    [GlobalSetup(Target = nameof(HexToEveryForm))]
    public void MakeHex() => _hex = [.. Enumerable.Range(0, SmallCount).Select(_ => RandomSgtin96().Hex)];

    [Benchmark(OperationsPerInvoke = Sgtin96Count)]
    public int Sgtin96ToUriAndGtin()
    {
        var length = 0;
        for (var at = 0; at < _sgtin96.Length; at += Sgtin96Bytes)
        {
            var tag = _decoder.Decode(_sgtin96.AsSpan(at, Sgtin96Bytes), 0x3000, _buffer);
            length += tag.Uri.Length + tag.Gs1Key.Length;
        }

        return length;
    }

    [Benchmark(OperationsPerInvoke = SmallCount)]
    public int ClassicMixedToUri() => DecodeTags();

    [Benchmark(OperationsPerInvoke = SmallCount)]
    public int PlusMixedToDigitalLink() => DecodeTags();

    [Benchmark(OperationsPerInvoke = Sgtin96Count)]
    public int MatchPattern()
    {
        var count = 0;
        for (var at = 0; at < _sgtin96.Length; at += Sgtin96Bytes)
        {
            count += _pattern.Matches(_sgtin96.AsSpan(at, Sgtin96Bytes), 0x3000) ? 1 : 0;
        }

        return count;
    }

    [Benchmark(OperationsPerInvoke = SmallCount)]
    public int HexToEveryForm() => _hex.Select(hex => TagTranslator.Decode(hex)).Sum(each =>
        each.Hex!.Length + each.Uri!.Length + each.TagUri!.Length + each.Gs1Key!.Length + each.DigitalLink!.Length
        + each.ElementString!.ToString().Length);

    private int DecodeTags()
    {
        var length = 0;
        foreach (var epc in _tags)
        {
            length += _decoder.Decode(epc, null, _buffer).Uri.Length;
        }

        return length;
    }

    private void MakeTags(CodingFamily family)
    {
        CodingScheme[] schemes = [.. CodingScheme.All.Where(scheme => scheme.Family == family && scheme != CodingScheme.DsgtinPlus)];
        _tags = [.. _random.GetItems(schemes, SmallCount).Select(scheme => RandomEpc(scheme).ToTag(scheme).Bytes.ToArray())];
    }

    private EpcTag RandomSgtin96() => RandomEpc(CodingScheme.Sgtin96).ToTag(CodingScheme.Sgtin96, _random.Next(8));

    private Epc RandomEpc(CodingScheme scheme)
    {
        var prefix = Digits(_random.Next(6, 13));
        var serial = scheme.BitLength <= 113 ? Number(38) : _random.GetString("ABCDEFGHJKLMNPQRSTUVWXYZ0123456789-/", _random.Next(1, 17));
        return scheme.EpcScheme switch
        {
            EpcScheme.Sgtin => new Sgtin(prefix, Reference(13), serial),
            EpcScheme.Sscc => new Sscc(prefix, Reference(17)),
            EpcScheme.Sgln => new Sgln(prefix, Reference(12), serial),
            EpcScheme.Grai => new Grai(prefix, Reference(12), serial),
            EpcScheme.Giai => new Giai(prefix, serial),
            EpcScheme.Gsrn => new Gsrn(prefix, Reference(17)),
            EpcScheme.Gsrnp => new Gsrnp(prefix, Reference(17)),
            EpcScheme.Gdti => new Gdti(prefix, Reference(12), serial),
            EpcScheme.Cpi => new Cpi(prefix, scheme.BitLength is null ? serial : Number(9), Number(31)),
            EpcScheme.Sgcn => new Sgcn(prefix, Reference(12), Digits(_random.Next(1, 13))),
            EpcScheme.Itip => new Itip(prefix, Reference(13), "01", "02", serial),
            EpcScheme.Gid => new Gid(Number(28), Number(24), Number(36)),
            EpcScheme.UsDod => new UsDod(Digits(5), Number(36)),
            _ => new Adi(Digits(5), Digits(8), serial),
        };

        string Reference(int digitsWithPrefix) => Digits(digitsWithPrefix - prefix.Length);
    }

    private string Digits(int count) => _random.GetString("0123456789", count);

    private string Number(int maxBits) => _random.NextInt64(1L << _random.Next(1, maxBits + 1)).ToString(CultureInfo.InvariantCulture);
}
