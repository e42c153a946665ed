// Conveniences on the classes' pages. Each page works without them.

/** @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function offerOwnTimeZone() {
  const select = document.querySelector("[data-own-time-zone] select");
  if (!(select instanceof HTMLSelectElement)) return;
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if ([...select.options].some(({ value }) => value === timeZone)) select.value = timeZone;
}

/** A card's QR code carries its secret after the #. It is taken out of the address, and so out of the history. */
function readScannedCard() {
  const input = document.querySelector("[data-card] [name=code]");
  if (!(input instanceof HTMLInputElement) || !location.hash) return;
  input.value = location.hash.slice(1).replace(/(\w{4})(?=\w)/g, "$1-");
  history.replaceState(null, "", location.pathname + location.search);
  input.form?.querySelector("button")?.focus();
}

function filterStudents() {
  const input = document.querySelector("[data-filter]");
  if (!(input instanceof HTMLInputElement)) return;
  const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-filtered] tbody tr")]);
  const texts = rows.map((row) =>
    folded([...row.querySelectorAll("th, [data-searched]")].map((cell) => cell.textContent).join(" ")),
  );
  input.addEventListener("input", () => {
    const words = folded(input.value).split(/\s+/);
    rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
    document.querySelector("[data-no-match]")?.toggleAttribute(
      "hidden",
      rows.some((row) => !row.hidden),
    );
  });
}

offerOwnTimeZone();
readScannedCard();
addEventListener("hashchange", readScannedCard);
filterStudents();
