// The seats that this browser has taken. With no accounts, they are the only way back to a shift.

const STORAGE_KEY = "cabine.seats";
const MAX_SEATS = 30;

/** Newest first: [{address, kind, station, detail, door, at}]. */
export function recentSeats() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY)).filter((seat) => /^\/\w/.test(seat.address));
  } catch {
    return [];
  }
}

function store(seats) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(seats.slice(0, MAX_SEATS)));
  } catch {
    // Storage is full or forbidden. The shift itself does not need it.
  }
}

export function forgetSeat(address) {
  store(recentSeats().filter((seat) => seat.address !== address));
}

// The server's answer to a form that starts or joins a shift.
document.addEventListener("seated", ({ detail: { address, kind, station, detail, door } }) => {
  store([{ address, kind, station, detail, door, at: Date.now() }, ...recentSeats()]);
  location.assign(address);
});
