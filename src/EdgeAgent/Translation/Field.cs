using System.Text.Json;

namespace EdgeAgent.Translation;

/// <summary>One thing that a result can say: its key in JSON and CSV, and its label in the breakdown.</summary>
internal sealed class Field
{
    public static readonly Field Input = new("input", "Input");
    public static readonly Field Error = new("error", "Error");
    public static readonly Field Notes = new("notes", "Note");

    public static readonly Field Scheme = new("scheme", "Scheme");
    public static readonly Field Hex = new("hex", "Hex");
    public static readonly Field Filter = new("filter", "Filter");
    public static readonly Field FilterName = new("filterName", "Filter name");
    public static readonly Field GcpLength = new("gcpLength", "Prefix length");
    public static readonly Field TagUri = new("tagUri", "Tag URI");
    public static readonly Field Uri = new("uri", "URI");
    public static readonly Field ElementString = new("elementString", "Element string");
    public static readonly Field Gs1Key = new("gs1Key", "GS1 key");
    public static readonly Field DigitalLink = new("digitalLink", "Digital Link");
    public static readonly Field Hostname = new("hostname", "Hostname");
    public static readonly Field Aidc = new("aidc", "+AIDC data");

    public static readonly Field CompanyPrefix = new("companyPrefix", "Company prefix");
    public static readonly Field Gtin13 = new("gtin13", "GTIN-13");
    public static readonly Field Gtin12 = new("gtin12", "GTIN-12");
    public static readonly Field Gtin8 = new("gtin8", "GTIN-8");
    public static readonly Field Barcode = new("barcode", "Barcode text");
    public static readonly Field RawUri = new("rawUri", "Raw URI");
    public static readonly Field Base64 = new("base64", "Base64");
    public static readonly Field Binary = new("binary", "Binary");

    public static readonly Field Afi = new("afi", "AFI");
    public static readonly Field AfiName = new("afiName", "Application");
    public static readonly Field Identifier = new("identifier", "Identifier");
    public static readonly Field DataIdentifier = new("dataIdentifier", "Data identifier");
    public static readonly Field CompanyNumber = new("companyNumber", "Company number");
    public static readonly Field FlightDay = new("flightDay", "Flight day");

    public static readonly Field Crc = new("crc", "CRC");
    public static readonly Field Pc = new("pc", "PC");
    public static readonly Field Xpc = new("xpc", "XPC");
    public static readonly Field WordCount = new("wordCount", "Words");
    public static readonly Field Umi = new("umi", "User memory bit");
    public static readonly Field AttributeBits = new("attributeBits", "Attribute bits");

    public static readonly Field Class = new("class", "Class");
    public static readonly Field Mdid = new("mdid", "Maker id");
    public static readonly Field Designer = new("designer", "Maker");
    public static readonly Field Tmn = new("tmn", "Model number");
    public static readonly Field Model = new("model", "Chip");
    public static readonly Field XtidHeader = new("xtidHeader", "XTID header");
    public static readonly Field Serial = new("serial", "Serial");
    public static readonly Field StidUri = new("stidUri", "STID URI");
    public static readonly Field MaxEpcBits = new("maxEpcBits", "Most EPC bits");
    public static readonly Field UserMemoryBits = new("userMemoryBits", "User memory bits");
    public static readonly Field ChipBasedSerial = new("chipBasedSerial", "Chip-based serial");
    public static readonly Field FactoryEpc = new("factoryEpc", "Factory EPC");

    public static readonly Field Dsfid = new("dsfid", "DSFID");
    public static readonly Field Layout = new("layout", "Layout");
    public static readonly Field DataFormat = new("dataFormat", "Data format");
    public static readonly Field Elements = new("elements", "Elements");

    private Field(string key, string label)
    {
        Key = key;
        JsonKey = JsonEncodedText.Encode(key);
        Label = label;
    }

    public string Key { get; }

    public JsonEncodedText JsonKey { get; }

    public string Label { get; }
}
