using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeAgent.Core.Epcis;
using EdgeAgent.Core.Tests.Portals;
using EdgeAgent.Llrp;
using EdgeAgent.TagData;
using Json.Schema;

namespace EdgeAgent.Core.Tests.Epcis;

public sealed class EpcisTests
{
    private const string DoorEpcis = """
        "Epcis": { "ReadPoint": "urn:epc:id:sgln:0614141.00777.3", "Disposition": "https://terms.example/checked",
                   "In": { "BizStep": "urn:epcglobal:cbv:bizstep:receiving", "BizLocation": "https://id.example/414/0614141007776" },
                   "Out": { "BizStep": "https://ref.gs1.org/cbv/BizStep-shipping", "Disposition": "In_Transit" } },
        """;

    [Fact]
    public void Pass_IsOneObjectEvent_WithTheTermsOfItsDirection()
    {
        var events = Passes();

        Assert.Equal(
            [
                """ {"type":"ObjectEvent","eventTime":"2026-03-01T08:15:03.488Z","action":"OBSERVE","epcList":["urn:epc:id:sgtin:0037000.030241.1","""[1..]
                + """ "urn:epc:id:sgtin:0037000.030241.2"],"bizStep":"receiving","disposition":"https://terms.example/checked","""[1..]
                + """ "readPoint":{"id":"urn:epc:id:sgln:0614141.00777.3"},"bizLocation":{"id":"https://id.example/414/0614141007776"}}"""[1..],
                """ {"type":"ObjectEvent","eventTime":"2026-03-01T08:15:06.488Z","action":"OBSERVE","epcList":["urn:epc:id:sgtin:0037000.030241.3"],"""[1..]
                + """ "bizStep":"shipping","disposition":"in_transit","readPoint":{"id":"urn:epc:id:sgln:0614141.00777.3"}}"""[1..],
            ],
            events.Select(item => new JsonObject(item.AsObject()
                .Where(pair => pair.Key is not ("eventID" or "eventTimeZoneOffset"))
                .Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone()))).ToJsonString()));
        Assert.NotEqual(events[0].Text("eventID"), events[1].Text("eventID"));
    }

    [Fact]
    public void Arrivals_InAZoneWithEpcis_AreListedOnce_WithoutDataAttributes()
    {
        var list = Assert.Single(Arrivals())["epcList"]!.AsArray().Select(uri => (string?)uri);

        Assert.Equal(
            ["urn:epc:id:sgtin:0037000.030241.1", "https://id.gs1.org/01/79521141123453/21/32a%2Fb", "urn:epc:raw:32.xA1.x01020304",
                "urn:epc:id:sgtin:0614141.812345.A%22%3C"],
            list);
    }

    [Fact]
    public void Arrivals_TooManyForAMessage_AreSplit_AndNoneIsLost()
    {
        using var rig = new PipelineRig(""" "Zones": [{ "Name": "z", "Antennas": ["a"], "Epcis": { "BizStep": "storing" } }] """);
        Enumerable.Range(0, 3000).ToList().ForEach(serial => rig.See(serial));
        rig.Pass(2);

        Assert.Equal(3000, rig.Epcis.SelectMany(item => item["epcList"]!.AsArray()).Select(uri => (string?)uri).Distinct().Count());
        Assert.All(rig.Epcis, item => Assert.InRange(item.ToJsonString().Length, 1, 30_000));
    }

    [Fact]
    public void Events_OfEveryKind_PassGs1sSchema()
    {
        var schema = IsolatedSchema.Parse(File.ReadAllText(Require.Shared("epcis/EPCIS-JSON-Schema.json")));
        var commissioning = JsonNode.Parse(ObjectEvent.Commissioning(DateTimeOffset.UnixEpoch, "urn:epc:id:giai:0614141.1", null))!;
        bool IsValid(JsonNode item) => schema.Evaluate(
            JsonElement.Parse($$"""
                { "@context": ["https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld"], "type": "EPCISDocument", "schemaVersion": "2.0",
                  "creationDate": "2026-03-01T08:15:02.113Z", "epcisBody": { "eventList": [{{item.ToJsonString()}}] } }
                """),
            new EvaluationOptions { RequireFormatValidation = true }).IsValid;

        Assert.All([commissioning, .. Passes(), .. Arrivals()], item => Assert.True(IsValid(item), item.ToJsonString()));
        Assert.Equal(("ADD", "commissioning", "active"),
            (commissioning.Text("action"), commissioning.Text("bizStep"), commissioning.Text("disposition")));
        commissioning["bizStep"] = "unheard of";
        Assert.False(IsValid(commissioning));
    }

    [Fact]
    public void Vocabulary_IsThatOfGs1sSchema()
    {
        var definitions = JsonNode.Parse(File.ReadAllText(Require.Shared("epcis/EPCIS-JSON-Schema.json")))!["definitions"]!;
        IEnumerable<string> Terms(string name) => definitions[name]!["anyOf"]![1]!["enum"]!.AsArray().Select(term => (string)term!).Order();

        Assert.Equal(Terms("bizStep"), CoreVocabulary.BizSteps.Order());
        Assert.Equal(Terms("disposition"), CoreVocabulary.Dispositions.Order());
    }

    private static List<JsonNode> Passes()
    {
        using var rig = new DoorRig(DoorEpcis);
        rig.Carry(DoorRig.Inside, 1, 2);
        rig.Carry(DoorRig.Outside, 3);
        rig.Pass(5);
        return rig.Epcis;
    }

    private static List<JsonNode> Arrivals()
    {
        using var rig = new PipelineRig(""" "Zones": [{ "Name": "z", "Antennas": ["a"], "Epcis": { "Enabled": true } }] """);
        rig.See(1);
        rig.See(2, reader: 1);
        rig.Sight(0, new TagReport { Epc = EpcTag.Parse("urn:epc:tag:sgtin-96:3.0037000.030241.1").Bytes });
        rig.Sight(0, new TagReport { Epc = Convert.FromHexString("FB342CDE795211411234538566CB0AFC4".PadRight(36, '0')) });
        rig.Sight(0, new TagReport { Epc = [1, 2, 3, 4], Pc = 0x11A1 });
        rig.Sight(0, new TagReport { Epc = EpcTag.Parse("urn:epc:tag:sgtin-198:1.0614141.812345.A%22%3C").Bytes });
        rig.Pass(2);
        return rig.Epcis;
    }
}
