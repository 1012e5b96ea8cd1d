// What Streamlit has no setting for. The app works without it.
(() => {
  if (window.arcorrect) return;
  window.arcorrect = true;

  // Streamlit makes each change of the URL's query a step in the history. Back should go to the page before.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);

  // Tells style.css how far down the triangle starts, which depends on the warnings above it.
  const content = document.querySelector("[data-testid=stMainBlockContainer]");
  new ResizeObserver(() => {
    const triangle = content.querySelector(".st-key-shaped-estimates");
    const above = triangle ? triangle.getBoundingClientRect().top + content.closest(".stMain").scrollTop : 0;
    // A change of size from within an observer would be reported as an error.
    requestAnimationFrame(() => content.style.setProperty("--above-triangle", `${Math.round(above)}px`));
  }).observe(content);

  // Streamlit draws a new figure, measures its space, and draws it again. Given its size at once, it is drawn once.
  const measuring = (draw) => (plot, figure, ...rest) => {
    const space = plot.closest?.("[data-testid=stElementContainer]");
    const { width, height } = (figure.layout && !figure.layout.width && space?.getBoundingClientRect()) || {};
    if (width) {
      Object.assign(figure.layout, space.matches("[class*=st-key-shaped-]") ? { width, height } : { width });
      Object.assign(plot.style, { display: "", visibility: "" });
    }
    return draw(plot, figure, ...rest);
  };
  // Plotly is loaded with the first figure, so it is looked for when the visitor acts.
  const prepare = () => {
    if (!window.Plotly?.react) return;
    Plotly.react = measuring(Plotly.react);
    removeEventListener("pointerdown", prepare, true);
  };
  addEventListener("pointerdown", prepare, true);
})();
