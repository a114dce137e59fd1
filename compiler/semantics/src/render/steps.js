// Shows a trace up to one of its terms. Without this script, the page shows them all.
{
  const terms = [...document.querySelectorAll("li")];
  const [back, forward] = document.querySelectorAll("button");
  const place = document.querySelector("output");
  let current = 0;

  /** @param {number} wanted */
  const show = (wanted) => {
    const last = terms.length - 1;
    terms[current].className = "";
    if (current > 0) terms[current - 1].className = "";
    current = Math.max(0, Math.min(wanted, last));
    terms[current].className = "current";
    if (current > 0) terms[current - 1].className = "previous";
    terms[current].scrollIntoView({ block: "nearest" });
    back.disabled = current === 0;
    forward.disabled = current === last;
    if (place) place.value = `${current} of ${last}`;
  };

  /** @type {Record<string, number | undefined>} */
  const moves = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity };
  document.addEventListener("keydown", (event) => {
    const move = moves[event.key];
    if (move === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(current + move);
  });
  // A page that has this one in a frame can pass its keys on.
  addEventListener("message", ({ source, data }) => {
    if (source === parent) show(current + (Number(moves[data]) || 0));
  });
  back.addEventListener("click", () => show(current - 1));
  forward.addEventListener("click", () => show(current + 1));
  terms.forEach((term, index) => {
    term.addEventListener("click", () => {
      const selection = getSelection();
      if (!selection || selection.isCollapsed) show(index === current ? index + 1 : index);
    });
  });
  show(0);
}
