// epc-decode-file.js FILE: prints the URI and GTIN of each line of SGTIN hex, as JSON Lines. The yardstick for `edge-agent decode`.
import { readFileSync, writeSync } from "node:fs";
import tds from "epc-tds";

const LINES_PER_WRITE = 1000;

const lines = readFileSync(process.argv[2], "utf8").trimEnd().split("\n");
for (let first = 0; first < lines.length; first += LINES_PER_WRITE) {
  const results = lines.slice(first, first + LINES_PER_WRITE).map((hex) => {
    const tag = tds.valueOf(hex);
    return JSON.stringify({ uri: tag.toIdURI(), gtin: tag.getGtin() });
  });
  writeSync(1, `${results.join("\n")}\n`);
}
