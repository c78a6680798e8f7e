// What a key table sounds like. Each sound has a twin for the eye: a handle, a target, a lamp.

const SILENT = 0.0001;

/** Points that are only moving leave it silent: it blows for those that stay open. */
export const WHISTLE = {
  shape: "sine",
  hertz: 2350,
  brightness: 5000,
  gentle: SILENT,
  insistent: 0.03,
  patienceS: 2.2,
};

export function playTable(sound, changes) {
  if (!changes) return;
  const rows = (table) => Object.values(changes[table] ?? {});
  if (changes.levers) camsRide(sound);
  if (changes.distants || changes.signal_levers || changes.siding_points || changes.keys) {
    sound.strike("square", 1650, 0.03, 0.02);
  }
  if (rows("points").some((points) => points.detected === null)) sound.strike("sawtooth", 62, 0.12, 0.5);
  if (changes.signals) sound.strike("triangle", 520, 0.05, 0.05);
  if (rows("route_orders").some(Boolean) || rows("correspondence").some((row) => row.lamp === "offered")) {
    sound.strike("sine", 1568, 0.07, 0.7);
    sound.strike("sine", 1568 * 2.76, 0.02, 0.3);
  }
}

/** A light click, then the planes sliding home. */
function camsRide(sound) {
  sound.strike("square", 2600, 0.03, 0.015);
  sound.strike("triangle", 310, 0.16, 0.06, 0.05);
  sound.strike("square", 1400, 0.025, 0.02, 0.09);
}
