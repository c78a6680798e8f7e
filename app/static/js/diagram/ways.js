// Which branch of a track circuit its lamp lights.

function agreeing(section, state, field) {
  return section.ways.filter((way) =>
    Object.entries(way.lies).every(([id, lie]) => state.points[id][field] === lie),
  );
}

/** The way that the points are detected for. With no detection a train may be on any branch. */
export function litWays(section, state, lamp) {
  const detected = agreeing(section, state, "detected");
  if (detected.length > 0 || lamp === "dark") return detected;
  const commanded = lamp === "white" ? agreeing(section, state, "commanded") : [];
  return commanded.length > 0 ? commanded : section.ways;
}
