/** @import { Status, WriteResult } from "./types.js" */
import { call, Refusal } from "./api.js";
import { byId, control, element, filledIn, formById, setText } from "./dom.js";
import { forScreen, timeOfDay } from "./format.js";
import { acceptScanner, scanned } from "./scanner.js";

const KEPT_SCANS = 20;
const WRITE_TIMEOUT_MS = 90_000;
const SETTINGS_KEY = "edge-agent-station";

// Overwrite is left out: it must be chosen anew.
const SETTINGS = ["reader", "antenna", "gcpLength", "scheme", "filter"];
const WORDS = { good: "Good", bad: "Bad", warn: "Check", "": "Writing…" };

const form = formById("commission");
const fields = /** @type {HTMLFieldSetElement} */ (byId("commission-fields"));
const input = control(form, "input");
const reader = /** @type {HTMLSelectElement} */ (form.elements.namedItem("reader"));
const tally = { good: 0, bad: 0, warn: 0 };

/** @type {Record<string, string>} */
const saved = JSON.parse(localStorage.getItem(SETTINGS_KEY) ?? "{}");

/** @type {{ overlapped: boolean } | undefined} */
let writing;

/**
 * @param {keyof WORDS} tone
 * @param {string} message
 * @param {string} subject
 */
function showVerdict(tone, message, subject) {
  const [word, line, code] = byId("verdict").children;
  byId("verdict").className = `card verdict ${tone}`;
  setText(word, WORDS[tone]);
  setText(line, message);
  setText(code, subject);
}

/**
 * @param {keyof tally} tone
 * @param {string} text
 * @param {string} outcome
 */
function record(tone, text, outcome) {
  tally[tone]++;
  setText(byId("tally"), `${tally.good} good, ${tally.bad} bad${tally.warn > 0 ? `, ${tally.warn} to check` : ""}`);
  byId("history-card").hidden = false;
  byId("history").prepend(element("li", "",
    element("time", "muted", timeOfDay(new Date())), element("span", `pill ${tone}`, WORDS[tone]),
    element("code", "", text), element("span", "", outcome)));
  byId("history").children[KEPT_SCANS]?.remove();
}

/**
 * @param {object} body
 * @returns {Promise<[tone: keyof tally, message: string, uri?: string]>}
 */
async function write(body) {
  try {
    /** @type {WriteResult} */
    const result = await call("write", body, WRITE_TIMEOUT_MS);
    return ["good", result.note ?? "Written and read back.", result.uri];
  } catch (error) {
    return error instanceof Refusal
      ? ["bad", forScreen(error.message)]
      : ["warn", "The agent did not answer, so the tag may or may not be written. Leave it on the antenna and scan again."];
  }
}

async function onScan() {
  const text = input.value.trim();
  const body = { input: scanned(input), ...filledIn(form, SETTINGS), overwrite: control(form, "overwrite").checked };
  input.value = "";
  input.focus();
  if (text === "") {
    return;
  }

  // A scan is never queued: by its turn, another tag could lie on the antenna.
  if (writing) {
    writing.overlapped = true;
    record("bad", text, "Not written: the scan before it was still being written.");
    return;
  }

  const current = (writing = { overlapped: false });
  showVerdict("", "Keep the tag on the antenna.", text);
  const [tone, message, uri] = await write(body);
  writing = undefined;
  record(tone, text, uri ?? message);
  if (current.overlapped) {
    showVerdict("warn", "A second scan came too early and was not written. The list below has both results.", "");
  } else {
    showVerdict(tone, message, uri ?? text);
  }
}

export function focusScanner() {
  input.focus();
}

/** @param {Status} status */
export function showStation({ allowWrites, readers }) {
  byId("writes-off").hidden = allowWrites;
  byId("verdict").hidden = fields.disabled = !allowWrites;
  const names = readers.map(({ name }) => name);
  if (names.join("/") !== reader.dataset.names) {
    // With several readers none is preselected, since the wrong one would write to whatever passes it.
    const chosen = reader.value || saved.reader;
    reader.dataset.names = names.join("/");
    reader.replaceChildren(
      ...(names.length === 1 ? [] : [new Option("Choose…", "")]), ...names.map((name) => new Option(name, name, false, name === chosen)));
  }
}

SETTINGS.forEach((name) => (control(form, name).value = saved[name] ?? ""));
acceptScanner(input);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  onScan();
});

// Some scanners end with Tab.
input.addEventListener("keydown", (event) => {
  if (event.key === "Tab" && !event.shiftKey && input.value !== "") {
    event.preventDefault();
    onScan();
  }
});
form.addEventListener("change", ({ target }) => {
  localStorage.setItem(SETTINGS_KEY, JSON.stringify(filledIn(form, SETTINGS)));
  if (target === reader || target === control(form, "overwrite")) {
    focusScanner();
  }
});

// A tap elsewhere takes the focus away, and the next scan must still arrive.
addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
  const isTyping = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  if (document.body.dataset.view === "commission" && !isTyping && /^\S$/.test(key) && !ctrlKey && !metaKey) {
    focusScanner();
  }
});
