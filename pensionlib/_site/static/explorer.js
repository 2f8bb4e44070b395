// Draws the explorers of a built page. Every number was computed in Python when the page was
// built; this file only looks them up. The data's layout is described in explore/_page.py.
(() => {
  "use strict";

  const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
  // Plotly reads a little HTML in labels; ours are plain text.
  const plain = (text) => element("span", text).innerHTML;

  function trace({ pool, colours }, index) {
    const [look, x, y] = pool[index];
    const [label, style, colour, panel] = pool[look];
    const fill = { area: "tozeroy", shape: "toself" }[style];
    return {
      meta: panel,
      name: plain(label),
      showlegend: label !== "",
      x: pool[x],
      y: pool[y],
      type: style === "bars" ? "bar" : "scatter",
      mode: style === "points" ? "markers" : "lines",
      line: {
        color: colours[colour],
        width: fill ? 0 : 2.5,
        dash: style === "dashed" ? "dash" : "solid",
        simplify: false,
      },
      marker: { color: colours[colour], size: 10 },
      fill: fill ?? "none",
      fillcolor: `${colours[colour]}4D`,
    };
  }

  function layout(panel) {
    const axis = (label, range) => ({
      title: { text: plain(label), standoff: 8 },
      range: [...range],
      gridcolor: "#E3E3E3",
      zerolinecolor: "#BBBBBB",
      showline: true,
    });
    return {
      height: 340,
      barmode: "overlay",
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      // Fixed margins: a legend that grows must not move the axes.
      margin: { l: 58, r: 14, t: 56, b: 48, autoexpand: false },
      font: { family: "system-ui, sans-serif", size: 12, color: "#222222" },
      showlegend: true,
      legend: { orientation: "h", x: -0.08, y: 1.02, yanchor: "bottom", maxheight: 56 },
      xaxis: axis(panel.xlabel, panel.xlim),
      yaxis: axis(panel.ylabel, panel.ylim),
    };
  }

  function start(root) {
    const data = JSON.parse(root.querySelector("script").textContent);
    const inputs = [...root.querySelectorAll("input, select")];
    const plots = [...root.querySelectorAll(".explorer-plot")];

    function update() {
      let frame = 0;
      inputs.forEach((input, i) => {
        const stop = Number(input.value);
        frame = frame * data.texts[i].length + stop;
        if (input.type === "range") {
          input.setAttribute("aria-valuetext", data.texts[i][stop]);
          input.previousElementSibling.textContent = data.texts[i][stop];
        }
      });
      const [curves, readouts, problem] = data.frames[frame];
      root.querySelector(".explorer-problem").textContent = problem;
      root.querySelector(".explorer-readouts").replaceChildren(
        ...readouts.map((index) => {
          const [label, value] = data.pool[index];
          const pair = document.createElement("div");
          pair.append(element("dt", data.pool[label]), element("dd", value));
          return pair;
        }),
      );
      const traces = curves.map((index) => trace(data, index));
      plots.forEach((plot, i) => {
        const own = traces.filter((t) => t.meta === i);
        Plotly.react(plot, own, layout(data.panels[i]), { staticPlot: true, typesetMath: false });
      });
    }

    root.addEventListener("input", update);
    update();
    // The column also changes width when the sidebar folds, which is no window resize.
    new ResizeObserver(() => {
      plots.filter((plot) => plot.offsetParent).forEach((plot) => Plotly.Plots.resize(plot));
    }).observe(root);
  }

  document.querySelectorAll(".explorer").forEach(start);
})();
