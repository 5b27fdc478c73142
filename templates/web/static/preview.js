// Replaces the drawing when the file changes, and leaves the page where it was scrolled to.
async function look() {
  const stopped = document.getElementById("stopped");
  try {
    const main = document.querySelector("main");
    const version = await (await fetch("/version")).text();
    if (version !== main.dataset.version) {
      const response = await fetch(location.href);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      main.replaceWith(response.ok ? page.querySelector("main") : unchanged(main, version));
      stopped.hidden = response.ok;
    }
  } catch {
    stopped.hidden = false;
  }
  setTimeout(look, 400);
}

function unchanged(main, version) {
  main.dataset.version = version;
  return main;
}

look();
