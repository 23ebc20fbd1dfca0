// time-peer.js sgtin|mixed|report FILE: prints the nanoseconds that a peer library takes for one tag of the file.
import { readFileSync } from "node:fs";
import tds from "epc-tds";
import { decode } from "./llrp-frames.js";

/**
 * Times a second pass, when the engine has compiled the code.
 * @template T
 * @param {T[]} inputs
 * @param {(input: T) => unknown} work
 * @returns {number}
 */
function nanosecondsEach(inputs, work) {
  inputs.slice(0, inputs.length / 10).forEach(work);
  const startedAt = process.hrtime.bigint();
  inputs.forEach(work);
  return Number(process.hrtime.bigint() - startedAt) / inputs.length;
}

/** @param {string} hex */
function uriOf(hex) {
  return tds.valueOf(hex).toIdURI();
}

/** @param {string} hex */
function uriAndGtinOf(hex) {
  const tag = tds.valueOf(hex);
  return [tag.toIdURI(), tag.getGtin()];
}

// It lacks some schemes, and throwing is slow, so it is timed only on those that it has.
/** @param {string} hex */
function isKnown(hex) {
  try {
    return uriOf(hex).length > 0;
  } catch {
    return false;
  }
}

const [work, path] = process.argv.slice(2);
const file = readFileSync(path);
const lines = () => file.toString().trimEnd().split("\n");
if (work === "report") {
  console.log(nanosecondsEach(Array(100).fill(file), decode) / decode(file).data.TagReportData.length);
} else {
  console.log(work === "sgtin" ? nanosecondsEach(lines(), uriAndGtinOf) : nanosecondsEach(lines().filter(isKnown), uriOf));
}
