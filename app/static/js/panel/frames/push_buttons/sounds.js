// A hump's sounds. Each has its twin: the air whistle the signal's buttons, a clack an indicator,
// and the chime and the knock a mark on the report.

const WHISTLES = { stop: [0], slow: [0, 0.3], fast: [0, 0.2, 0.4] }; // blasts, by when each starts
const CHIME_HERTZ = 523;
const OCTAVE_AT = 24; // the chime climbs with the run of wagons rightly sorted, up to this many

export function playSounds({ sound }) {
  let before = null;

  return (state, changes) => {
    const { pace } = state.hump.signal;
    const now = { pace, ...state.tally.wagons };
    if (changes && before) {
      if (pace !== before.pace) for (const at of WHISTLES[pace]) sound.strike("sine", 1660, 0.05, 0.22, at);
      if (changes.points || changes.levers || changes.hump?.manette) sound.clack();
      if (now.wrong > before.wrong) sound.strike("sawtooth", 98, 0.12, 0.5);
      if (now.right > before.right)
        sound.strike("sine", CHIME_HERTZ * 2 ** Math.min(1, now.run / OCTAVE_AT), 0.08, 0.7);
    }
    before = now;
  };
}
