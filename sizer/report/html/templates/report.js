// A link may lead to a calculation that is folded away.
function unfold() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  for (let part = target; part; part = part.parentElement) if (part.tagName === "DETAILS") part.open = true;
  target.scrollIntoView();
}
addEventListener("click", (event) => {
  const link = event.target.closest("[data-to]");
  if (link) location.hash = link.dataset.to;
});
addEventListener("hashchange", unfold);
addEventListener("DOMContentLoaded", unfold);
