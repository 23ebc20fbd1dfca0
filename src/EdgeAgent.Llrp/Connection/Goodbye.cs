using EdgeAgent.Llrp.Wire;

namespace EdgeAgent.Llrp;

/// <summary>Ends a connection from our side. The answer to CLOSE_CONNECTION follows the last report, so then none is lost.</summary>
internal sealed class Goodbye(ReaderLink link, TimeSpan timeout, Warnings warnings, TimeProvider time)
{
    // A reader that gives neither a tag nor its answer for so many steps is taken for dead.
    private const int QuietSteps = 6;
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(0.2);

    /// <summary>Whether all that the reader sent has been delivered.</summary>
    public bool WasAnswered { get; private set; }

    /// <summary>Whether time ran out on a reader that was heard to the last.</summary>
    public bool LeftReportsUnread { get; private set; }

    public async Task SayAsync(IEnumerable<LlrpMessage> cleanUpRequests)
    {
        if (!link.Inbox.Greeting.IsCompleted)
        {
            return;
        }

        using var limit = new CancellationTokenSource(timeout, time);
        var hasAskedToClose = false;
        try
        {
            // A slow answer holds up the next request only briefly: each must go out, even if none is confirmed.
            foreach (var request in cleanUpRequests)
            {
                using var step = new CancellationTokenSource(Step, time);
                await IsAnsweredAsync(request, step.Token).ConfigureAwait(false);
            }

            hasAskedToClose = !link.Ended.IsCompleted;
            WasAnswered = await CloseAsync(limit).ConfigureAwait(false);
            LeftReportsUnread = !WasAnswered && link.Silence < Step;
        }
        catch (ReaderException failure)
        {
            // Some readers answer by hanging up. A reset is no such answer, since it discards what was unread.
            WasAnswered = hasAskedToClose && failure is { Cause: ReaderFailure.Closed, InnerException: null };
        }

        if (LeftReportsUnread)
        {
            warnings.Once(nameof(CloseConnection), "The connection had to close with reports still unread. Those reads are lost.");
        }
    }

    // The steps count listening time, so a listener that is full uses up only the limit.
    private async Task<bool> CloseAsync(CancellationTokenSource limit)
    {
        var answer = IsAnsweredAsync(new CloseConnection(), limit.Token);
        for (var quietSteps = 0; quietSteps < QuietSteps && !answer.IsCompleted && !link.Ended.IsCompleted;)
        {
            var tagCount = link.Inbox.TagCount;

            // If the link ends, the answer says how.
            await ((Task)link.WaitAsync(answer, Step, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            quietSteps = link.Inbox.TagCount == tagCount ? quietSteps + 1 : 0;
        }

        if (!link.Ended.IsCompleted)
        {
            await limit.CancelAsync().ConfigureAwait(false);
        }

        return await answer.ConfigureAwait(false);
    }

    private async Task<bool> IsAnsweredAsync(LlrpMessage request, CancellationToken limit)
    {
        try
        {
            return await link.AskAsync(request, Answers.Patience, limit).ConfigureAwait(false) is not null;
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            return false;
        }
    }
}
