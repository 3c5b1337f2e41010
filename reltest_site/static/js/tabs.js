// Keeps the current tab of a scrolling row in view, and marks each end that hides more.

function scrollTabs(row) {
  const markEnds = () => {
    row.classList.toggle("more-before", row.scrollLeft > 1);
    row.classList.toggle("more-after", row.scrollLeft + row.clientWidth < row.scrollWidth - 1);
  };
  const pastMiddle = (x) => x - row.getBoundingClientRect().left - row.clientWidth / 2;
  // Not scrollIntoView, which would also move the page.
  const centre = (tab) => {
    const box = tab?.getBoundingClientRect();
    if (box) row.scrollLeft += pastMiddle(box.left + box.width / 2);
    markEnds();
  };
  const showCurrent = () => centre(row.querySelector("[aria-current]"));
  new ResizeObserver(showCurrent).observe(row);
  document.fonts.ready.then(showCurrent);
  row.addEventListener("scroll", markEnds);
  row.addEventListener("focusin", ({ target }) => target.matches(":focus-visible") && centre(target));
  // The arrows are drawn by the row itself.
  row.addEventListener("click", ({ target, clientX }) => {
    if (target === row) row.scrollLeft += pastMiddle(clientX);
  });
}

document.querySelectorAll(".tabs.one-row").forEach(scrollTabs);
