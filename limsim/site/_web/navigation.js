// The theme would restore the sidebar's old position, and hide the current chapter.
try {
  sessionStorage.removeItem("sidebar-scroll-top");
} catch {
  // Storage is blocked, so nothing was stored.
}

// A link to a folded part of "How we know" opens it.
function openLinkedFold() {
  const target = document.querySelector(":target");
  const fold = target?.closest(".limsim-fold") ?? target?.querySelector(":scope > .limsim-fold");
  if (fold instanceof HTMLDetailsElement) fold.open = true;
}
addEventListener("hashchange", openLinkedFold);
addEventListener("DOMContentLoaded", openLinkedFold);
