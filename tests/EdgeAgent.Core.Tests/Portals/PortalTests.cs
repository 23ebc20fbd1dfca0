using static EdgeAgent.Core.Tests.Portals.DoorRig;

namespace EdgeAgent.Core.Tests.Portals;

public sealed class PortalTests
{
    [Fact]
    public void Tags_ThatPassTogether_ShareAnId_AndTheNextLoadAndTheWayBackHaveOthers()
    {
        using var rig = new DoorRig();
        rig.Carry(Inside, 1, 2);
        rig.Carry(Inside, 3);
        rig.Pass(3);
        rig.Carry(Outside, 1);
        rig.Pass(40);

        Assert.Equal(["1 in", "2 in", "3 in", "1 out"], rig.Passes);
        Assert.Equal([2, 1, 1], rig.Events.CountBy(item => item.Text("passId")!).Select(pass => pass.Value));
        var first = rig.Events[0];
        Assert.Equal(("door", "a", -48, 120, 2950),
            (first.Text("portal"), first.Text("zone"), first.Number("rssi"), first.Number("count"), first.Number("dwellMs")));
        Assert.Equal("2026-03-01T08:15:03.488Z", first.Text("passedAt"));
        rig.AssertEventsValid();
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(20, null)]
    [InlineData(40, -72.0)]
    public void Tag_ThatComesRoundAgain_PassesTheSameWayEachTime(int awaySeconds, double? awayDbm)
    {
        using var rig = new DoorRig();
        for (var lap = 0; lap < 3; lap++)
        {
            rig.Carry(Inside, 1);
            rig.Hear(null, awayDbm, awaySeconds, 1);
        }

        Assert.Equal(["1 in", "1 in", "1 in"], rig.Passes);
        Assert.Equal(3, rig.Events.DistinctBy(item => item.Text("passId")).Count());
    }

    [Fact]
    public void Tag_ThatLeavesWithoutPassing_AndComesFromTheOtherSide_PassesOnce()
    {
        using var rig = new DoorRig();
        rig.Stand(Inside, 3, 1);
        rig.Pass(12);
        rig.Stand(Outside, 6, 1);
        rig.Stand(Inside, 1.5, 1);
        rig.Pass(5);

        Assert.Equal(["1 in"], rig.Passes);
        Assert.Equal(7450, rig.Events[0].Number("dwellMs"));
    }

    [Fact]
    public void Tag_ThatIsHiddenInTheDoorwayForAWhile_StillPasses()
    {
        using var rig = new DoorRig();
        rig.Stand(Outside, 1.5, 1);
        rig.Pass(6);
        rig.Stand(Inside, 1.5, 1);
        rig.Pass(5);

        Assert.Equal(["1 in"], rig.Passes);
    }

    [Fact]
    public void Tag_ThatTurnsBack_StandsNearby_OrIsOnlyFaint_GivesNoPass()
    {
        using var rig = new DoorRig();
        rig.Carry(Inside, 1);
        rig.Stand(Outside, 1.5, 1);
        rig.Stand(Outside, 30, 2);
        rig.Hear(-48, -30, 0.5, 2);
        rig.Stand(Outside, 5, 2);
        rig.Hear(-55, -55, 60, 3);
        rig.Hear(-67, null, 3, 4);
        rig.Hear(null, -67, 3, 4);
        rig.Pass(40);

        Assert.Empty(rig.Passes);
    }

    [Theory]
    [InlineData(0.5, 0.5, false)]
    [InlineData(2, 0.5, false)]
    [InlineData(0.5, 2, false)]
    [InlineData(2, 2, true)]
    public void Tag_ParkedWithAPeakOnEachSideInTurn_PassesOnlyIfBothOutlastAReflection(double outside, double inside, bool passes)
    {
        using var rig = new DoorRig();
        rig.Hear(-69, -74, 30, 1);
        rig.Hear(-40, -74, outside, 1);
        rig.Hear(-69, -74, 40, 1);
        rig.Hear(null, -40, inside, 1);
        rig.Hear(null, -70, 40, 1);

        Assert.Equal(passes ? ["1 in"] : [], rig.Passes);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(20, false)]
    public void FaintTag_WithOneGoodReadAsAPalletPasses_JoinsItOnlyIfItWasInViewBriefly(int secondsAfter, bool joins)
    {
        using var rig = new DoorRig();
        rig.Hear(-73, null, 2, 2);
        rig.Pass(1.5, () => { rig.See(1, antenna: Outside); rig.See(2, antenna: Outside, rssi: -73); });
        rig.See(2, antenna: Inside, rssi: -58);
        rig.Pass(1.5, () => rig.See(1, antenna: Inside));
        rig.Hear(null, -75, secondsAfter, 2);
        rig.Pass(10);

        Assert.Equal(joins ? ["1 in", "2 in"] : ["1 in"], rig.Passes);
    }

    [Fact]
    public void Tag_ParkedOnOneSideAndThenOnTheOther_PassesOnceItHasSettled()
    {
        using var rig = new DoorRig();
        rig.Stand(Outside, 90, 1);
        rig.Stand(Inside, 4.5, 1);
        Assert.Empty(rig.Passes);

        rig.Stand(Inside, 60, 1);
        Assert.Equal(["1 in"], rig.Passes);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(90)]
    public void Tag_ThatWaitsInTheDoorway_PassesWhenItGoesOn_AndNotWhenItGoesBack(int seconds)
    {
        using var rig = new DoorRig();
        rig.Stand(Outside, 2, 1, 2);
        rig.Hear(-61, -60, seconds, 1, 2);
        rig.Pass(2, () => { rig.See(1, antenna: Inside); rig.See(2, antenna: Outside); });
        rig.Pass(10);

        Assert.Equal(["1 in"], rig.Passes);
    }

    [Fact]
    public void Tag_ThatBothSidesHearAlike_IsUnknownAlone_AndGoesWithItsLoad()
    {
        using var rig = new DoorRig();
        rig.Hear(-55, -55, 2, 1);
        rig.Pass(10);
        foreach (var side in (int[])[Inside, Outside])
        {
            rig.Pass(1.5, () => { rig.See(2, antenna: side); rig.See(3, antenna: Inside); rig.See(3, antenna: Outside); });
        }

        rig.Pass(10);

        Assert.Equal(["1 unknown", "2 out", "3 out"], rig.Passes);
        Assert.Equal(rig.Events[1].Text("passId"), rig.Events[2].Text("passId"));
    }

    [Fact]
    public void Tag_OfAReaderWithoutRssi_StillPasses()
    {
        using var rig = new DoorRig();
        rig.Pass(1.5, () => rig.See(1, antenna: Inside, rssi: null));
        rig.Pass(1.5, () => rig.See(1, antenna: Outside, rssi: null));
        rig.Pass(3);

        Assert.Equal(["1 out"], rig.Passes);
        Assert.Null(rig.Events[0]["rssi"]);
    }

    [Theory]
    [InlineData(Outside, Inside, "1 in", "2 in")]
    [InlineData(Inside, Outside, "1 unknown", "2 unknown")]
    [InlineData(Outside, Outside, "1 in", "2 in")]
    public void Barriers_DirectATagWithFewReads_AndDoubtWhatTheyContradict(int firstBeam, int lastBeam, params string[] expected)
    {
        using var rig = new DoorRig(TwoBeams);
        rig.See(2, antenna: Outside);
        rig.Stand(Outside, 1.5, 1);
        rig.BreakBeams(firstBeam, lastBeam);
        rig.See(2, antenna: Inside);
        rig.Stand(Inside, 1.5, 1);
        rig.Pass(10);

        Assert.Equal(expected, rig.Passes);
    }

    [Fact]
    public void Barriers_ThatSawTheLoadBackOut_OverruleAFewReads()
    {
        using var rig = new DoorRig(TwoBeams);
        rig.Hear(-55, -55, 0.5, 1);
        rig.BreakBeams(Outside, Outside);
        rig.Pass(10);

        Assert.Empty(rig.Passes);
    }

    [Fact]
    public void Barriers_BrokenOnlyAfterAWaitInFrontOfThem_StillGiveThePass()
    {
        using var rig = new DoorRig(TwoBeams);
        rig.Stand(Outside, 2, 1);
        rig.Hear(-64, -62, 3, 1);
        rig.BreakBeams(Outside, Inside);
        rig.Stand(Inside, 3, 1);
        rig.Pass(10);

        Assert.Equal(["1 in"], rig.Passes);
    }

    [Fact]
    public void Barriers_ThatWereNotBroken_GiveNoPass_AndAWarning()
    {
        using var rig = new DoorRig(TwoBeams);
        rig.BreakBeams(Outside, Inside);
        rig.Pass(5);
        rig.Carry(Inside, 1);
        rig.Pass(10);

        Assert.Empty(rig.Passes);
        Assert.Contains("no beam was broken", rig.Log.LatestRecord.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Barriers_FurtherApartThanTheLoadIsLong_GiveThePassBeforeItsTagFades()
    {
        using var rig = new DoorRig(TwoBeams);
        rig.Stand(Outside, 1.5, 1);
        rig.SetInput(Outside, high: true);
        rig.SetInput(Outside, high: false);
        rig.Stand(Inside, 0.5, 1);
        rig.SetInput(Inside, high: false);
        rig.SetInput(Inside, high: true);
        rig.Stand(Inside, 1, 1);

        Assert.Equal(["1 in"], rig.Passes);
    }

    [Fact]
    public void HeldReports_InOneBurst_GiveTheirPassesAtTheirTimes_AndLightNoLamp()
    {
        using var rig = new DoorRig(sections: """ "Outputs": [{ "On": "Passed", "Port": 1 }], """);
        var (start, skew) = (rig.Time.GetUtcNow(), TimeSpan.FromDays(-9000));
        rig.Pass(1.5, () => rig.SeeAt(rig.Time.GetUtcNow() + skew, 1, Outside));
        rig.Pipeline.Inputs[0].Reading = null;
        rig.Pass(25);

        foreach (var (serial, antenna, fromSecond) in new[] { (1, Inside, 1.5), (2, Inside, 10), (2, Outside, 11.5), (1, Inside, 18),
            (1, Outside, 19.5) })
        {
            Enumerable.Range(0, 30).ToList()
                .ForEach(step => rig.SeeAt(start.AddSeconds(fromSecond + (step * 0.05)) + skew, serial, antenna));
        }

        rig.Pipeline.Inputs[0].Reading = PipelineRig.Reader;
        rig.Pass(5);

        Assert.Equal(["1 in", "2 out", "1 out"], rig.Passes);
        Assert.Equal([1, 11, 19], rig.Events.Select(item => (int)(item["passedAt"]!.GetValue<DateTimeOffset>() - start).TotalSeconds));
        Assert.DoesNotContain("a/1 high", rig.Outputs);
    }

    [Theory]
    [InlineData(-9000)]
    [InlineData(9000)]
    public void ReaderClock_ThatIsSet_SpoilsNoLaterPass(int days)
    {
        using var rig = new DoorRig(sections: """ "Outputs": [{ "On": "Passed", "Port": 1 }], """);
        foreach (var (serial, skew) in new[] { (1, TimeSpan.Zero), (2, TimeSpan.FromDays(days)) })
        {
            rig.Pass(1.5, () => rig.SeeAt(rig.Time.GetUtcNow() + skew, serial, Outside));
            rig.Pass(1.5, () => rig.SeeAt(rig.Time.GetUtcNow() + skew, serial, Inside));
            rig.Pass(5);
        }

        Assert.Equal(["1 in", "2 in"], rig.Passes);
        Assert.Equal(2, rig.Outputs.Count(command => command == "a/1 high"));
    }

    [Fact]
    public void Portal_AcrossTwoReaders_IgnoresTheirClocks()
    {
        using var rig = new PipelineRig(""" "Portals": [{ "Name": "door", "Outside": ["a"], "Inside": ["b"] }] """);
        foreach (var (reader, skewHours) in new[] { (0, 5), (1, -5) })
        {
            rig.Pass(
                1.5, () => rig.Sight(reader, new() { Epc = [1, 2], RssiDbm = -50, ReaderTime = rig.Time.GetUtcNow().AddHours(skewHours) }));
        }

        rig.Pass(3);

        var pass = Assert.Single(rig.EventsOf("passed"));
        Assert.Equal(("in", "b"), (pass.Text("direction"), pass.Text("zone")));
    }

    [Fact]
    public async Task Pass_UnderWay_SurvivesNewSettings_AndIsJudgedAtAStop()
    {
        using var rig = new DoorRig();
        rig.Stand(Outside, 1.5, 1);
        await rig.ServeAsync(rig.Pipeline.ReconfigureAsync(rig.ContextFor(
            """ "Portals": [{ "Name": "door", "Outside": ["a/1"], "Inside": ["a/2"], "Epcis": { "Enabled": true } }] """)));
        rig.Stand(Inside, 1.5, 1);
        await rig.FinishAsync();

        Assert.Equal(["1 in"], rig.Passes);
        Assert.Single(rig.Epcis);
    }
}
