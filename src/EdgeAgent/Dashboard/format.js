const whole = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const clock = new Intl.DateTimeFormat(undefined, { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" });

/** @param {number} value */
export const count = (value) => whole.format(value);

/** @param {Date} time */
export const timeOfDay = (time) => clock.format(time);

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) {
    return `${count(seconds)} s`;
  }

  return seconds < 7200 ? `${count(seconds / 60)} min`
    : seconds < 172_800 ? `${count(seconds / 3600)} h`
    : `${count(seconds / 86_400)} days`;
}

/** @param {number} bytes */
export const size = (bytes) => (bytes < 2 ** 21 ? `${count(Math.ceil(bytes / 1024))} KiB` : `${count(bytes / 2 ** 20)} MiB`);

/** @param {(string | false | 0 | undefined)[]} parts */
export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** @type {Record<string, string>} */
const CONTROLS = {
  "--from": "“Read as”", "--gcp-length": "“Prefix length”", "--scheme": "“Scheme”", "--hostname": "“Hostname”",
  "--overwrite": "“Overwrite used tags”", "--config": "CompanyPrefixes", "--gcp-table": "CompanyPrefixTable",
};

/**
 * The agent's messages name options of the command line. This names the page's controls, or the settings, in their place.
 * @param {string} message
 */
export const forScreen = (message) =>
  message.charAt(0).toUpperCase() + message.slice(1).replace(/(?<=[ (])--[a-z-]+/g, (option) => CONTROLS[option] ?? option);
