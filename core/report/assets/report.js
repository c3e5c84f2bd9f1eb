"use strict";
// Sorting and filtering. The report is whole without them, and always prints as it was issued.

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

function enhance(wrapper) {
  const table = wrapper.querySelector("table");
  const issued = [...table.tBodies];
  const records = issued.filter((body) => body.matches(".record"));
  const headings = [...table.tHead.rows[0].cells];
  const groups = new Map();
  let group = null;
  for (const body of issued) {
    if (body.matches(".group")) group = body;
    groups.set(body, group);
  }

  function sort(heading, direction) {
    for (const each of headings) each.removeAttribute("aria-sort");
    table.classList.toggle("sorted", Boolean(direction));
    let order = issued;
    if (direction) {
      heading.setAttribute("aria-sort", direction);
      const sign = direction === "ascending" ? 1 : -1;
      const isNumber = heading.matches(".number");
      const keyed = records.map((body) => {
        const cell = body.rows[0].cells[heading.cellIndex];
        return [isNumber ? parseFloat(cell.dataset.order) : cell.textContent, body];
      });
      // What is unknown comes last in both directions.
      const compare = isNumber
        ? (a, b) => isNaN(a) - isNaN(b) || sign * (a - b) || 0
        : (a, b) => !a - !b || sign * collator.compare(a, b);
      keyed.sort((a, b) => compare(a[0], b[0]));
      order = [...keyed.map(([, body]) => body), ...issued.filter((body) => !body.matches(".record"))];
    }
    for (const body of order) table.append(body);
  }

  for (const heading of records.length > 1 ? headings : []) {
    // Not a button element, which Chromium leaves blank where it repeats the head on a later page.
    const button = document.createElement("span");
    button.setAttribute("role", "button");
    button.tabIndex = 0;
    button.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      button.click();
    });
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const next = { ascending: "descending", descending: null, null: "ascending" };
      sort(heading, next[heading.getAttribute("aria-sort")]);
    });
  }
  window.addEventListener("beforeprint", () => sort(null, null));
  const later = records.filter((body) => body.matches(".later")).length;
  const unfold = document.createElement("button");
  if (later && later < records.length) {
    table.classList.add("folded");
    unfold.className = "unfold";
    unfold.textContent = `Show the later years (${later} more)`;
    unfold.addEventListener("click", () => {
      table.classList.remove("folded");
      unfold.remove();
    });
    wrapper.append(unfold);
  }
  if (!wrapper.matches(".long")) return;

  const bar = document.createElement("div");
  const input = document.createElement("input");
  const status = document.createElement("output");
  bar.className = "filter";
  input.type = "search";
  input.placeholder = "Filter";
  input.setAttribute("aria-label", `Filter: ${table.getAttribute("aria-label")}`);
  const hint = "Click a heading to sort";
  status.value = hint;
  status.className = "hint";
  bar.append(status, input);
  wrapper.before(bar);
  const textOf = (body) => [...(body?.querySelectorAll("td, th") ?? [])].map((cell) => cell.textContent).join(" ");
  const texts = records.map((body) => `${textOf(groups.get(body)).replace(/: \d.*/, "")} ${textOf(body)}`.toLowerCase());
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const kept = records.filter((_, at) => words.every((word) => texts[at].includes(word)));
    // The total is that of the whole table, so it goes too.
    const shown = new Set(words.length ? [...kept, ...kept.map((body) => groups.get(body))] : issued);
    for (const body of issued) body.classList.toggle("filtered", !shown.has(body));
    unfold.click();
    const sums = headings.filter((each) => "sum" in each.dataset).map((heading) => {
      const figures = kept.map((body) => parseFloat(body.rows[0].cells[heading.cellIndex].dataset.order) || 0);
      const sum = Math.round(figures.reduce((total, each) => total + each, 0)).toLocaleString("en");
      return `${heading.dataset.name} ${sum} ${heading.dataset.sum}`.trim();
    });
    status.classList.toggle("hint", !words.length);
    status.value = words.length ? [`${kept.length} of ${records.length} rows`, ...sums].join(" · ") : hint;
  });
}

document.querySelectorAll(".table").forEach(enhance);
