using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace EdgeAgent.Core.Presence;

/// <summary>With many tags, presence spends its time waiting for memory: see the `presence` benchmark.</summary>
internal static class Cache
{
    private const int LineBytes = 64;

    /// <summary>Starts loading a value that will be needed soon. It is only a hint, so it does no harm if the value moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ref T value)
        where T : unmanaged
    {
        ref var first = ref Unsafe.As<T, byte>(ref value);
        for (var offset = 0; offset < Unsafe.SizeOf<T>() - sizeof(long); offset += LineBytes)
        {
            PrefetchLine(ref Unsafe.Add(ref first, offset));
        }

        PrefetchLine(ref Unsafe.Add(ref first, Unsafe.SizeOf<T>() - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void PrefetchLine(ref byte place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref place));
        }
        else
        {
            // .NET has no prefetch for plain arm64. Loads that nothing waits for overlap nearly as well.
            _ = Volatile.Read(ref place);
        }
    }
}
