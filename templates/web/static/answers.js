// Shows how an answer is read as it is typed, and sends one problem without leaving the page.
// The forms also work without this script.
const main = document.querySelector("main");
const timers = new WeakMap();

function post(url, body) {
  const headers = { "X-Requested-With": "fetch" };
  return fetch(url, { method: "POST", body: new URLSearchParams(body), headers });
}

async function showReading(input) {
  const typed = input.value;
  let reading = { text: "", accepted: true };
  if (typed.trim()) {
    try {
      reading = await (await post(input.form.dataset.reading, { [input.name]: typed })).json();
    } catch {
      // No reading is better than that of an earlier text.
    }
  }
  if (input.value !== typed || !input.isConnected) return;
  const line = document.getElementById(`reading-${input.name}`);
  line.textContent = reading.text;
  line.classList.toggle("refused", !reading.accepted);
  input.setAttribute("aria-invalid", !reading.accepted);
}

async function send(form) {
  const sent = new FormData(form);
  const outcome = form.querySelector(".outcome");
  let message = "";
  try {
    const response = await post(form.action, sent);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.querySelector("form.answers");
    if (fresh && !fresh.querySelector(".stale")) return replace(form, fresh, sent);
    message = page.querySelector("#notice, .stale")?.textContent ?? "";
  } catch {
    // The connection failed; the message below says so.
  }
  outcome.className = "outcome not_saved";
  outcome.textContent = message || main.dataset.unsent;
  outcome.focus();
}

function replace(form, fresh, sent) {
  const edited = [...form.querySelectorAll("[data-sent]")].filter((i) => i.value !== sent.get(i.name));
  const focused = document.activeElement;
  form.replaceWith(fresh);
  for (const { name, value } of edited) {
    const input = fresh.elements.namedItem(name);
    if (input.readOnly) continue;
    input.value = value;
    showReading(input);
  }
  if (fresh.dataset.total) document.getElementById("total")?.replaceChildren(fresh.dataset.total);
  // The keyboard stays in its box, whose description holds the verdict.
  if (focused.isConnected && focused !== document.body) return;
  (document.getElementById(focused.id) ?? fresh.querySelector(".outcome")).focus();
}

main.addEventListener("input", ({ target }) => {
  target.form.querySelector(".outcome").textContent = "";
  clearTimeout(timers.get(target));
  timers.set(target, setTimeout(showReading, 250, target));
});

main.addEventListener("submit", async (event) => {
  if (event.submitter?.hasAttribute("formaction")) return;
  event.preventDefault();
  const form = event.target;
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  await send(form);
  form.ariaBusy = "false";
});

// Homework that was typed and never sent earns nothing.
window.addEventListener("beforeunload", (event) => {
  const boxes = [...document.querySelectorAll(".part:has(.tally) [data-sent]:not([readonly])")];
  if (boxes.some((i) => i.value.trim() && i.value.trim() !== i.dataset.sent)) event.preventDefault();
});
