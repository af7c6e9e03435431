// Shows the exhibits of one horizon and period. Without scripts, all of them are shown.
const chosen = {};

function choose(button) {
  chosen[button.name] = button.value;
  for (const other of document.querySelectorAll("nav button")) {
    other.setAttribute("aria-pressed", chosen[other.name] === other.value);
  }
  for (const exhibit of document.querySelectorAll("[data-horizon], [data-period]")) {
    exhibit.hidden = Object.entries(chosen).some(([name, value]) => (exhibit.dataset[name] ?? value) !== value);
  }
}

document.querySelectorAll("nav button").forEach(button => button.addEventListener("click", () => choose(button)));
document.querySelectorAll("nav button:first-of-type").forEach(choose);
