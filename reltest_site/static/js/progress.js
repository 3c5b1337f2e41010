// Moves the bar while the worker is busy, then shows the outcome. "Refresh" does so without it.

const bar = document.querySelector("[data-progress]");

async function follow() {
  try {
    const response = await fetch(bar.dataset.progress);
    if (response.redirected || response.status === 404) return location.reload();
    const { working, percent } = await response.json();
    if (!working) return location.reload();
    if (percent !== null) bar.value = percent;
  } catch {
    // The server may be restarting: the work resumes, and so does this.
  }
  setTimeout(follow, 700);
}

if (bar) follow();
