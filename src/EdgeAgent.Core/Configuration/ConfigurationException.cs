namespace EdgeAgent.Core.Configuration;

/// <summary>The mistakes found in a configuration, each as "path: what is wrong and what to do".</summary>
internal sealed class ConfigurationException(IReadOnlyList<string> problems) : Exception
{
    public const int MaxProblems = 100;

    /// <summary>Fit to print, whatever they quote.</summary>
    public IReadOnlyList<string> Problems { get; } =
    [
        .. problems.Take(MaxProblems).Select((problem, index) => string.Concat(problem.Select(c => char.IsControl(c) ? '?' : c))
            + (index == MaxProblems - 1 && problems.Count > MaxProblems ? " Further mistakes are not listed." : "")),
    ];

    public override string Message => string.Join('\n', Problems);
}
