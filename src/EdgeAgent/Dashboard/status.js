/** @import { Status } from "./types.js" */
import { byId, setText } from "./dom.js";
import { count, duration, joined, size } from "./format.js";
import { showReaders } from "./readers.js";

// Items always wait a moment for the broker. Longer than this is a backlog.
const BACKLOG_SECONDS = 5;

/**
 * @param {string} name
 * @param {string} value
 * @param {string} note
 */
function showTile(name, value, note, tone = "") {
  const [, figure, caption] = byId(`tile-${name}`).children;
  setText(figure, value, tone);
  setText(caption, note);
}

/** @param {Status["outbox"]} outbox */
function showOutbox({ items, bytes, oldestAgeSeconds: age = 0, droppedItems, error }) {
  const waiting = items > 0 ? `Oldest ${duration(age)} · ${size(bytes)}` : droppedItems === 0 && "Nothing is waiting";
  const tone = error || droppedItems > 0 ? "bad" : age > BACKLOG_SECONDS ? "warn" : "";
  const dropped = droppedItems && `${count(droppedItems)} dropped`;
  showTile("outbox", items === 0 ? "Empty" : `${count(items)} waiting`, joined(error, waiting, dropped), tone);
}

/** @param {Status} status */
export function showStatus(status) {
  const { readers, broker } = status;
  document.title = `${status.agent} · EdgeAgent`;
  document.body.classList.remove("stale");
  setText(byId("agent-name"), status.agent);

  const unplugged = readers.some((reader) => reader.antennas.some((antenna) => antenna.inUse && antenna.connected === false));
  const [overall, tone] = !status.working ? ["Stalled", "bad"]
    : !status.ready || unplugged || status.outbox.error ? ["Needs attention", "warn"] : ["All connected", "good"];
  setText(byId("overall"), overall, `pill ${tone}`);
  byId("overall").title = status.problems.join("\n");

  const rate = showReaders(readers, status.uptimeSeconds);
  const online = readers.filter((reader) => reader.state === "online").length;
  const noun = readers.length === 1 ? "reader" : "readers";
  showTile("rate", rate === undefined ? "–" : count(rate), `${online} of ${readers.length} ${noun} online`);

  const undecodable = readers.reduce((sum, reader) => sum + reader.undecodableReads, 0);
  const decoding = undecodable > 0 ? `${count(undecodable)} reads did not decode` : "No undecodable reads";
  showTile("tags", status.tracksPresence ? count(status.presentTags) : "–", status.tracksPresence ? decoding : "Presence:Enabled is off");

  const isOnline = broker.state === "online";
  const note = joined(isOnline ? broker.address : broker.lastError, broker.refusedItems && `${count(broker.refusedItems)} refused`);
  showTile("broker", isOnline ? "Connected" : "Offline", note, isOnline ? "good" : "bad");
  showOutbox(status.outbox);
}

export function showLost() {
  document.body.classList.add("stale");
  setText(byId("overall"), "No contact", "pill bad");
}
