{
  const menu = document.querySelector(".menu");
  menu.addEventListener("click", (event) => {
    if (event.target.closest("a")) menu.open = false;
  });

  // The contents mark the chapter that is being read.
  const headings = [...document.querySelectorAll("#summary, h2")];
  const mark = () => {
    const here = headings.findLast((h) => h.getBoundingClientRect().top < 120) ?? headings[0];
    for (const link of document.querySelectorAll("nav a, .menu a")) {
      link.classList.toggle("here", link.hash === `#${here.id}`);
    }
  };
  addEventListener("scroll", mark, { passive: true });

  // For the browsers in which print.css cannot open a folded table.
  addEventListener("beforeprint", () => {
    for (const folded of document.querySelectorAll(".folded")) folded.open = true;
  });

  // A PDF would get a tag for each symbol of each formula, which takes most of its size and time.
  const tagFormulas = (tagged) => {
    for (const part of document.querySelectorAll(".working :is(ul, table)")) part.ariaHidden = !tagged;
  };
  addEventListener("beforeprint", () => tagFormulas(false));
  addEventListener("afterprint", () => tagFormulas(true));
}
