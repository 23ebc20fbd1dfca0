using System.Buffers.Binary;
using System.Collections;
using System.Reflection;
using EdgeAgent.Llrp.Tests;
using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Fuzz.Tests;

/// <summary>Frames to start from, and changes to them that keep the outer lengths right.</summary>
internal static class LlrpCases
{
    private const string Epc = "8D3074257BF7194E4000001A85";

    private static readonly Type[] Classes =
    [
        .. typeof(LlrpElement).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(LlrpElement)) && type.GetConstructor([]) is not null)
            .OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    /// <summary>Every message and parameter that has a class, vendors' too, with its children.</summary>
    public static byte[][] EveryClass { get; } =
    [
        .. Classes.Select((type, index) => Filled(type, new Random(index), depth: 0))
            .Select(element => (element as LlrpMessage ?? new Keepalive { Extensions = [(LlrpParameter)element] }).ToBytes()),
    ];

    public static byte[][] Reports { get; } =
    [
        Hex.Report(
            $"{Epc} 89 00000001 81 0004 86 C4 87 0007 84 {9_000_000:X16} 82 {2_000_001:X16} 88 0003 8C 3400 8B FFFF 90 00000005", Epc),
        Hex.Report($"{Epc} 83 {7:X16} 93 0001 94 0002", Hex.Tlv(241, "000C ABCD") + "88 0002" + Hex.Tlv(349, "00 03E9 0001 CAFE")),
        Hex.Report(Epc + Hex.Custom(25882, 55, "0001 E280" + Hex.Custom(25882, 1566, "0000")) + Hex.Custom(25882, 57, "EB7E")
            + Hex.Custom(25882, 56, "0400") + Hex.Custom(25882, 68, "FFE8")),
        Hex.Report(Epc + Hex.Custom(161, 709, "1234") + Hex.Tlv(350, "03 0009 0002")),
    ];

    /// <summary>Changes the bytes, or the tree of parameters.</summary>
    public static byte[] Change(byte[] frame, Random random)
    {
        if (random.Next(3) == 0 && Expect.Passes<LlrpFormatException, LlrpMessage>(() => LlrpMessage.Parse(frame), out var message)
            && Expect.Passes<InvalidOperationException, byte[]>(() => Graft(message, random), out var grafted))
        {
            return grafted;
        }

        var changed = Mutate.Bytes(frame, random);
        if (changed.Length >= FrameHeader.Size && random.Next(20) > 0)
        {
            BinaryPrimitives.WriteInt32BigEndian(changed.AsSpan(2), changed.Length);
        }

        return changed;
    }

    /// <summary>Puts a parameter where it may not belong: repeated, nested in itself, or with its body damaged.</summary>
    private static byte[] Graft(LlrpMessage message, Random random)
    {
        var parent = random.Pick<LlrpElement>([message, .. message.Descendants()]);
        var child = Filled(random.Pick(Array.FindAll(Classes, type => type.IsSubclassOf(typeof(LlrpParameter)))), random, depth: 2);
        var bytes = new Keepalive { Extensions = [(LlrpParameter)child] }.ToBytes()[FrameHeader.Size..];
        var (type, body) = (((LlrpParameter)child).Type, bytes[Math.Min(4, bytes.Length)..]);
        parent.Extensions.AddRange(random.Next(4) switch
        {
            0 => Enumerable.Repeat((LlrpParameter)child, random.Repeats(bytes.Length)),
            1 => [new RawParameter(type, Nested(bytes, random.Next(1, 2 * LlrpMessage.MaxNestingDepth)))],
            2 => [new RawParameter(type, Mutate.Bytes(body, random))],
            _ => [new RawParameter((ParameterType)random.Next(1, 21), random.GetItems<byte>([0, 1, 0x81, 0xFF], 1 << random.Next(4)))],
        });
        return message.ToBytes();
    }

    private static byte[] Nested(byte[] parameter, int depth)
    {
        var nested = parameter;
        for (var level = 0; level < depth; level++)
        {
            nested = [.. parameter, .. nested];
            BinaryPrimitives.WriteUInt16BigEndian(nested.AsSpan(2), (ushort)nested.Length);
        }

        return nested[4..];
    }

    private static LlrpElement Filled(Type type, Random random, int depth)
    {
        var element = (LlrpElement)Activator.CreateInstance(type)!;
        var properties = type.GetProperties().Where(property => property is { CanWrite: true, Name: not ("Extensions" or "Version") });
        foreach (var property in properties.OrderBy(property => property.Name, StringComparer.Ordinal))
        {
            Fill(element, property, random, depth);
        }

        return element;
    }

    private static void Fill(LlrpElement element, PropertyInfo property, Random random, int depth)
    {
        const int Deepest = 5;
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        var value = type.IsEnum ? Enum.ToObject(type, random.Next(2))
            : type.IsPrimitive ? Convert.ChangeType(random.Next(4), type, null)
            : type.IsArray ? Array.CreateInstance(type.GetElementType()!, 2)
            : type == typeof(string) ? "text"
            : type == typeof(BitString) ? BitString.FromHex("ABC")
            : ChildOf(type);
        if (value is not null)
        {
            property.SetValue(element, value);
        }
        else if (property.GetValue(element) is IList list && ChildOf(type.GenericTypeArguments[0]) is { } child)
        {
            list.Add(child);
        }

        object? ChildOf(Type kind) =>
            depth < Deepest && Array.FindAll(Classes, kind.IsAssignableFrom) is [_, ..] kinds
                ? Filled(random.Pick(kinds), random, depth + 1) : null;
    }
}
