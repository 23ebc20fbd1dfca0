using static Euring.EuringFormat;

namespace Euring.Tests;

public class RecordTests
{
    [Theory]
    [InlineData(Sample.Fixed, Euring2000)]
    [InlineData(Sample.Fixed + "  \r\n", Euring2000)]
    [InlineData(Sample.Fixed + "|", Euring2000)]
    [InlineData(Sample.Short, Euring2000Plus)]
    [InlineData(Sample.Short + "||||||||||||||||||||||||||||", Euring2000Plus)]
    [InlineData(Sample.Short + "||||||||||||||||||||||||||||||||||", Euring2020)]
    public void Decode_EachShape_DetectsTheFormat(string text, EuringFormat format)
    {
        var record = EuringRecord.Decode(text, new EuringOptions { Strict = true });

        Assert.Equal((format, format, ""), (EuringFormats.Detect(text), record.Format, record.Errors.Faults()));
        Assert.Equal(new DateOnly(2024, 2, 29), record["date"].Value);
    }

    [Fact]
    public void Decode_PipedRecordOfAnyLength_SplitsAtEachPipe() => Assert.All(Enumerable.Range(0, 200), length =>
    {
        var text = Sample.With($"remarks={new string('x', length)}", "reference=y");
        Assert.Equal(text.Split('|'), EuringRecord.Decode(text).Fields.Select(field => field.RawValue));
    });

    [Fact]
    public void Decode_LetterAccuracy_NeedsEuring2020()
    {
        var text = Sample.With("accuracy_of_coordinates=C");

        Assert.Equal(Euring2020, EuringFormats.Detect(text));
        Assert.Equal(
            "accuracy_of_coordinates:LetterAccuracy", new EuringValidator(new() { Format = Euring2000Plus }).Validate(text).Faults());
    }

    [Theory]
    [InlineData(Sample.Fixed, Euring2020, "record:DeclaredFormat")]
    [InlineData(Sample.Short, Euring2000, "record:DeclaredFormat")]
    [InlineData(Sample.Fixed + " X", null, "record:RecordLength")]
    [InlineData("", null, "record:RecordLength")]
    public void Decode_WrongShape_IsARecordError(string text, EuringFormat? declared, string faults)
    {
        var record = EuringRecord.Decode(text, new EuringOptions { Format = declared });

        Assert.Equal((Euring2000, faults), (record.Format, record.Errors.Faults()));
    }

    [Theory]
    [InlineData("", ";", "semicolons")]
    [InlineData("", ",", "commas")]
    [InlineData("", "\t", "tabs")]
    [InlineData("\"", "\"|\"", "quotes")]
    public void Decode_SavedByASpreadsheet_NamesTheCause(string edge, string separator, string cause)
    {
        var record = EuringRecord.Decode(edge + Sample.Short.Replace("|", separator, StringComparison.Ordinal) + edge);

        Assert.Contains(cause, Assert.Single(record.Errors).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ConvertTo_Lossy_IsRefusedWithTheLossesUnlessForced()
    {
        var record = EuringRecord.Decode(Sample.InDegrees("24.9999", "-0.0001", "accuracy_of_coordinates=J", "mass=10"));

        var refusal = Assert.Throws<EuringException>(() => record.ConvertTo(Euring2000));
        Assert.Equal("accuracy_of_coordinates mass latitude longitude", string.Join(' ', refusal.Losses));
        Assert.Equal(
            Sample.With("geographical_coordinates=+250000+0000000", "accuracy_of_coordinates=4", "mass=10"),
            record.ConvertTo(Euring2000Plus, force: true).Serialize());
    }

    [Fact]
    public void ConvertTo_EachAccuracyLetter_BecomesItsDigit() => Assert.Equal(
        "00000001245679",
        string.Concat("ABCDEFGHIJKLMZ".Select(letter =>
            Sample.Decode($"accuracy_of_coordinates={letter}").ConvertTo(Euring2000, force: true)["accuracy_of_coordinates"])));

    [Fact]
    public void ConvertTo_EmptyCoordinatesBesideDegrees_FillsThemOnlyGoingDown()
    {
        var record = Sample.Decode("geographical_coordinates=", "latitude=51.5", "longitude=-0.1167");

        Assert.Equal(Sample.Fixed, record.ConvertTo(Euring2000, force: true).Serialize());
        Assert.Throws<EuringException>(() => record.ConvertTo(Euring2020, force: true));
    }

    [Theory]
    [InlineData(Euring2000)]
    [InlineData(Euring2000Plus)]
    [InlineData(Euring2020)]
    public void ConvertTo_AnyValidRecord_GoesUpAndBackUnchanged(EuringFormat format)
    {
        var records = new RandomRecords(seed: 1, CodeTables.BuiltIn);
        for (var count = 0; count < 1000; count++)
        {
            var text = records.Next(format);
            var record = EuringRecord.Decode(text);
            foreach (var other in Enum.GetValues<EuringFormat>())
            {
                var converted = EuringRecord.Decode(record.ConvertTo(other, force: other < format).Serialize());
                Assert.Equal((other, ""), (converted.Format, converted.Errors.Faults()));
                if (other >= format)
                {
                    Assert.Equal(text, converted.ConvertTo(format).Serialize());
                }
            }
        }
    }

    [Fact]
    public void Build_FieldByField_SerialisesInEachFormat()
    {
        var builder = new EuringRecordBuilder(Euring2000);
        foreach (var field in EuringRecord.Decode(Sample.Fixed).Fields.Where(field => field.Field.Length < 3))
        {
            builder.Set(field.Field.Key, field.RawValue);
        }

        var record = builder.Set("ringing_scheme", "XYZ").Set("identification_number", "AB12345").Set("species_mentioned", 11)
            .Set("species_concluded", "00011").Set("date", new DateOnly(2024, 2, 29)).Set("time", new TimeOnly(14, 30))
            .Set("place_code", "XY01").Set("geographical_coordinates", new Coordinates(51.5, -0.1167))
            .Set("distance", 280).Set("direction", 41).Set("elapsed_time", "97").Build();

        Assert.Equal(Sample.Fixed, record.Serialize());
        Assert.Equal(
            Sample.InDegrees("-0.3", "10", "mass=0.3", "distance=-----"),
            record.ConvertTo(Euring2020).ToBuilder().Set("geographical_coordinates", null).Set("distance", null)
                .Set("latitude", -0.3).Set("longitude", 10.0).Set("mass", 0.1 + 0.2).Build().Serialize());
    }

    [Theory]
    [InlineData("A1234", "A.....1234")]
    [InlineData("12345X", "....12345X")]
    [InlineData("F234Z567", "F234Z..567")]
    [InlineData("AB12-4-", "AB...12-4-")]
    [InlineData("RED", ".......RED")]
    public void Set_RingNumber_PadsBeforeTheLastDigits(string ring, string padded) => Assert.Equal(
        Sample.With($"identification_number={padded}"), Sample.Decode().ToBuilder().Set("identification_number", ring).Build().Serialize());

    [Fact]
    public void Build_WrongValues_BlamesTheirFieldsAndDoesNotSerialise()
    {
        var record = Sample.Decode().ToBuilder().Set("place_code", null).Set("mass", double.NaN).Set("remarks", "a|b").Build();

        Assert.Equal(
            "place_code:Required mass:EncodingType remarks:EncodingType", Assert.Throws<EuringException>(record.Serialize).Errors.Faults());
        Assert.Throws<ArgumentException>(() => new EuringRecordBuilder(Euring2000).Set("mass", 10));
        Assert.Throws<ArgumentException>(() => record["weight"]);
    }

    [Fact]
    public void IsValid_RecordAfterRecord_AllocatesNothing()
    {
        var (validator, text) = (new EuringValidator(), Sample.With("tarsus=12.5", "remarks=Falsterbo"));
        validator.IsValid(text);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var valid = validator.IsValid(text) && validator.IsValid(Sample.Fixed);

        Assert.Equal((0, true), (GC.GetAllocatedBytesForCurrentThread() - before, valid));
    }
}
